package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.LongConsumer;

/** A storage's data files in a second folder, byte for byte and under the same names. */
public final class FileCopies {
  private FileCopies() {}

  /**
   * Copies a file from an offset on, durably but for its name. Only intact blocks are written, so
   * an earlier copy can only get better.
   *
   * @param from the start of a block, or 0
   * @param copied hears the size of each block
   */
  public static void copy(
      DataFile file, long from, Folder source, Folder target, LongConsumer copied)
      throws IOException {
    Path path = source.file(file);
    try (DiskFile in = source.open(path, file.number(), Disk.Mode.READ);
        DiskFile out = openOrCreate(file, target)) {
      if (from == 0) {
        in.copy(0, out, 0, FileHeader.SIZE);
      }
      BlockScanner scanner =
          new BlockScanner(in, source.storageId(), file, Math.max(from, FileHeader.SIZE));
      while (!scanner.isAtEnd()) {
        Block block = scanner.intactBlock(path);
        scanner.copy(block, out);
        scanner.advance(block.size());
        copied.accept(block.size());
      }
      out.truncate(file.length());
      out.sync();
    }
  }

  private static DiskFile openOrCreate(DataFile file, Folder folder) throws IOException {
    try {
      return folder.disk().open(folder.file(file), Disk.Mode.WRITE);
    } catch (NoSuchFileException e) {
      folder.disk().createDirectories(folder.channel(file.channel()));
      return folder.disk().open(folder.file(file), Disk.Mode.CREATE);
    }
  }

  /** Throws unless a file is intact from an offset on, as for {@link #copy}. */
  public static void check(DataFile file, long from, Folder folder, LongConsumer checked)
      throws IOException {
    Path path = folder.file(file);
    try (DiskFile in = folder.open(path, file.number(), Disk.Mode.READ)) {
      BlockScanner scanner =
          new BlockScanner(in, folder.storageId(), file, Math.max(from, FileHeader.SIZE));
      while (!scanner.isAtEnd()) {
        int size = scanner.intactBlock(path).size();
        scanner.advance(size);
        checked.accept(size);
      }
    }
  }

  /** Deletes the data files that a state does not list. */
  public static void deleteOthers(LogState state, Folder folder) throws IOException {
    Map<Integer, Long> listed = state.lengths();
    for (DataFile file : folder.findDataFiles()) {
      if (!listed.containsKey(file.number())) {
        folder.disk().delete(folder.file(file));
      }
    }
  }

  /**
   * Removes all data that a state does not list. It syncs even if there is none, as whoever removed
   * it may have been killed.
   */
  public static void cutTo(LogState state, Folder folder) throws IOException {
    for (DataFile file : state.files()) {
      try (DiskFile open = folder.open(folder.file(file), file.number(), Disk.Mode.WRITE)) {
        open.truncate(file.length());
        open.sync();
      }
    }
    deleteOthers(state, folder);
    for (int channel : folder.findChannels()) {
      folder.disk().syncDirectory(folder.channel(channel));
    }
  }
}
