package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/**
 * Finds the last whole commit, and cuts off what follows it. Any step can be interrupted and done
 * again: cutting only ever removes parts of commits that would not be kept anyway.
 */
public final class Recovery {
  private static final String TRUNCATED = "truncated";

  private final Folder folder;
  private final LogState settled;
  private final List<Tail> tails = new ArrayList<>();

  private Recovery(Folder folder, LogState settled) {
    this.folder = folder;
    this.settled = settled;
  }

  /**
   * The state to go on from. Its highest id is still the settled one.
   *
   * @param repair whether to cut the files and make what is kept durable
   */
  public static LogState run(Folder folder, LogState settled, boolean repair) throws IOException {
    Recovery recovery = new Recovery(folder, settled);
    recovery.findTails();
    LogState state = recovery.decide();
    if (repair) {
      for (Tail tail : recovery.tails) {
        recovery.repair(tail, tail.lengthUpTo(state.sequence()));
      }
    }
    return state;
  }

  private void findTails() throws IOException {
    for (DataFile file : settled.files()) {
      long size = sizeOf(file);
      if (size < file.length()) {
        if (size >= FileHeader.SIZE) {
          // Another file in its place is foreign rather than cut short.
          folder.checkHeader(folder.file(file), file.number());
        }
        throw Faults.damaged(
            folder.file(file), size, "it ends there, but had " + file.length() + " bytes");
      }
      if (size > file.length()) {
        tails.add(Tail.scan(folder, file.withLength(size), file.length()));
      }
    }
    for (DataFile file : folder.findDataFiles()) {
      if (file.number() >= settled.nextFile()) {
        tails.add(Tail.scan(folder, file.withLength(sizeOf(file)), 0));
      }
    }
  }

  private long sizeOf(DataFile file) throws IOException {
    try {
      return folder.disk().size(folder.file(file));
    } catch (NoSuchFileException e) {
      throw Faults.missing(folder.file(file));
    }
  }

  private LogState decide() {
    List<Verdict.Found> found = new ArrayList<>();
    for (Tail tail : tails) {
      tail.addBlocks(found);
    }
    Verdict verdict = Verdict.of(settled.sequence(), found);
    if (verdict.isDamage()) {
      throw damage(verdict.keep() + 1);
    }
    long epoch = settled.epoch();
    for (Verdict.Found next : found) {
      epoch = next.block().sequence() == verdict.keep() ? next.block().epoch() : epoch;
    }
    NavigableMap<Integer, DataFile> files = new TreeMap<>();
    for (DataFile file : settled.files()) {
      files.put(file.number(), file);
    }
    int nextFile = settled.nextFile();
    for (Tail tail : tails) {
      nextFile = Math.max(nextFile, tail.file.number() + 1);
      long length = tail.lengthUpTo(verdict.keep());
      if (length > 0) {
        files.put(tail.file.number(), tail.file.withLength(length));
      }
    }
    return new LogState(
        verdict.keep(), epoch, settled.highestId(), nextFile, List.copyOf(files.values()));
  }

  private StorageException damage(long sequence) {
    String what = "commit " + sequence + " was durable, and is not whole";
    // In a channel that has got past the commit, a break is just a torn tail.
    Set<Integer> past = new HashSet<>();
    for (Tail tail : tails) {
      if (tail.getsPastBeforeBreak(sequence)) {
        past.add(tail.file.channel());
      }
      if (tail.firstBreak() >= 0 && !past.contains(tail.file.channel())) {
        return Faults.damaged(folder.file(tail.file), tail.firstBreak(), what);
      }
    }
    return new StorageException(
        "A data file in "
            + folder.path()
            + " is missing or cut short: "
            + what
            + ". Restore the storage from a copy.");
  }

  private void repair(Tail tail, long length) throws IOException {
    Disk disk = folder.disk();
    Path path = folder.file(tail.file);
    if (length < tail.file.length()) {
      save(tail.file, length);
    }
    if (length == 0) {
      disk.delete(path);
    } else {
      try (DiskFile file = disk.open(path, Disk.Mode.WRITE)) {
        if (length < tail.file.length()) {
          file.truncate(length);
        }
        file.sync();
      }
    }
    if (tail.settled == 0) {
      disk.syncDirectory(folder.channel(tail.file.channel()));
    }
  }

  /** Keeps what is about to be cut. A disk too full for that must still open. */
  private void save(DataFile file, long from) {
    Path source = folder.file(file);
    Path directory = folder.path().resolve(TRUNCATED);
    String prefix = source.getFileName() + "-at-" + from + "-";
    String outcome;
    try {
      folder.disk().createDirectories(directory);
      List<Integer> taken = Folder.numbers(folder.disk(), directory, prefix, "");
      Path target =
          directory.resolve(prefix + (taken.isEmpty() ? 1 : taken.get(taken.size() - 1) + 1));
      copy(source, from, target);
      folder.disk().syncDirectory(directory);
      outcome = "They are saved as " + target;
    } catch (IOException e) {
      outcome = "They could not be saved: " + e;
    }
    LoggerFactory.getLogger(Recovery.class)
        .warn(
            "Cutting {} bytes of an unfinished commit from {}. {}",
            file.length() - from,
            source,
            outcome);
  }

  private void copy(Path source, long from, Path target) throws IOException {
    try (DiskFile in = folder.disk().open(source, Disk.Mode.READ);
        DiskFile out = folder.disk().open(target, Disk.Mode.CREATE)) {
      byte[] buffer = new byte[1 << 16];
      long done = 0;
      for (int count; (count = in.read(from + done, buffer, 0, buffer.length)) > 0; done += count) {
        out.write(done, buffer, 0, count);
      }
      out.sync();
    }
  }
}
