package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.disk.ForeignFile;
import dev.heapstone.storage.internal.disk.FusedDisk;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.slf4j.LoggerFactory;

/** A storage's folder: the names of its files, and their headers. */
public record Folder(FusedDisk disk, Path path, UUID storageId) {
  public static final String MANIFEST = "manifest-";
  public static final String INDEX = "index-";
  public static final String LOCK = "used.lock";

  /** There until a salvage into the folder has ended. */
  public static final String UNFINISHED = "salvage.unfinished";

  private static final String CHANNEL = "channel_";

  /**
   * Throws unless a folder is on the default file system. Others have no locks and no syncs.
   *
   * @param purpose what the folder is for, such as "backup"
   */
  public static void checkFileSystem(Path folder, String purpose) {
    if (ForeignFile.isForeign(folder)) {
      throw new StorageException(
          "The "
              + purpose
              + " folder "
              + folder.toUri()
              + " is not on the default file system, where alone Heapstone can lock and sync files."
              + " Name an ordinary folder. Only exports and imports work on other file systems.");
    }
  }

  /** The disk for a directory. The faults of one outside this folder do not stop the storage. */
  public FusedDisk diskFor(Path directory) {
    return directory.toAbsolutePath().normalize().startsWith(path.normalize())
        ? disk
        : disk.apart();
  }

  public Path numbered(String prefix, int number) {
    return path.resolve(prefix + number);
  }

  public Path channel(int channel) {
    return path.resolve(CHANNEL + channel);
  }

  public Path file(DataFile file) {
    return channel(file.channel()).resolve(CHANNEL + file.channel() + "_" + file.number() + ".dat");
  }

  /** Creates a file with its header, or leaves none. Neither is durable yet. */
  public DiskFile create(Path file, int number) throws IOException {
    DiskFile created = disk.open(file, Disk.Mode.CREATE);
    try {
      created.write(0, new FileHeader(storageId, number).toBytes(), 0, FileHeader.SIZE);
      return created;
    } catch (IOException | RuntimeException | Error e) {
      Closer.close(created);
      try {
        disk.delete(file);
      } catch (IOException second) {
        e.addSuppressed(second);
      }
      throw e;
    }
  }

  /** Opens a file, and checks that it is this storage's file of that number. */
  public DiskFile open(Path file, int number, Disk.Mode mode) throws IOException {
    DiskFile opened;
    try {
      opened = disk.open(file, mode);
    } catch (NoSuchFileException e) {
      throw Faults.missing(file);
    }
    try {
      FileHeader.parse(FileHeader.readBytes(opened), file).expect(storageId, number, file);
      return opened;
    } catch (IOException | RuntimeException | Error e) {
      Closer.close(opened);
      throw e;
    }
  }

  /** Throws unless {@link #open} would succeed. */
  public void checkHeader(Path file, int number) throws IOException {
    open(file, number, Disk.Mode.READ).close();
  }

  public List<Integer> findChannels() throws IOException {
    return numbers(disk, path, CHANNEL, "");
  }

  /** The data files that are there, with a length of 0. */
  public List<DataFile> findDataFiles() throws IOException {
    List<DataFile> found = new ArrayList<>();
    for (int channel : findChannels()) {
      for (int number : numbers(disk, channel(channel), CHANNEL + channel + "_", ".dat")) {
        found.add(new DataFile(number, channel, 0));
      }
    }
    return found;
  }

  /** This storage's data files that are there, though they are no longer part of its log. */
  public List<DataFile> findOrphans(LogState state) throws IOException {
    Map<Integer, Long> listed = state.lengths();
    List<DataFile> orphans = new ArrayList<>();
    for (DataFile found : findDataFiles()) {
      try {
        if (found.number() < state.nextFile() && !listed.containsKey(found.number())) {
          checkHeader(file(found), found.number());
          orphans.add(found);
        }
      } catch (StorageException e) {
        LoggerFactory.getLogger(Folder.class).warn("A file is left alone: {}", e.getMessage());
      }
    }
    return orphans;
  }

  /** The numbers in the names that have this prefix and suffix, lowest first. */
  public static List<Integer> numbers(Disk disk, Path directory, String prefix, String suffix)
      throws IOException {
    List<Integer> numbers = new ArrayList<>();
    for (String name : disk.list(directory)) {
      int end = name.length() - suffix.length();
      if (end > prefix.length() && name.startsWith(prefix) && name.endsWith(suffix)) {
        int number = parse(name.substring(prefix.length(), end));
        if (number >= 0) {
          numbers.add(number);
        }
      }
    }
    Collections.sort(numbers);
    return numbers;
  }

  /** The highest number after a prefix in the names of a directory, or 0. */
  public static int highestNumber(Disk disk, Path directory, String prefix) throws IOException {
    List<Integer> taken = numbers(disk, directory, prefix, "");
    return taken.isEmpty() ? 0 : taken.get(taken.size() - 1);
  }

  /** Negative unless the text is a number as this class would write it. */
  private static int parse(String digits) {
    try {
      int number = Integer.parseInt(digits);
      return Integer.toString(number).equals(digits) ? number : -1;
    } catch (NumberFormatException e) {
      return -1;
    }
  }
}
