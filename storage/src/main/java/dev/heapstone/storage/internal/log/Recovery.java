package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.StorageException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds the last whole commit, and has what follows it cut off. */
public final class Recovery {
  private final Folder folder;
  private final LogState settled;
  private final List<Tail> tails = new ArrayList<>();

  private Recovery(Folder folder, LogState settled) {
    this.folder = folder;
    this.settled = settled;
  }

  /** The state to go on from. Its highest id is still the settled one. Nothing is written. */
  public static LogState find(Folder folder, LogState settled) throws IOException {
    return run(folder, settled, null);
  }

  /**
   * As {@link #find}, but it cuts the files and makes what is kept durable.
   *
   * @param truncated the directory that keeps what is cut
   */
  public static LogState repair(Folder folder, LogState settled, Path truncated)
      throws IOException {
    return run(folder, settled, truncated);
  }

  private static LogState run(Folder folder, LogState settled, @Nullable Path truncated)
      throws IOException {
    Recovery recovery = new Recovery(folder, settled);
    recovery.findTails();
    List<Verdict.Found> found = new ArrayList<>();
    for (Tail tail : recovery.tails) {
      tail.addBlocks(found);
    }
    Verdict verdict = Verdict.of(settled.sequence(), found);
    if (verdict.isDamage()) {
      throw recovery.damage(verdict.keep() + 1);
    }
    if (truncated != null) {
      for (Tail tail : recovery.tails) {
        new Repair(folder, tail, truncated).run(verdict);
      }
    }
    return recovery.stateAt(verdict.keep(), found);
  }

  /** Throws unless a backup's files are all there. What its manifest does not list never counts. */
  public static void checkBackup(Folder folder, LogState settled) throws IOException {
    Recovery recovery = new Recovery(folder, settled);
    for (DataFile file : settled.files()) {
      recovery.checkedSizeOf(file);
    }
  }

  private long checkedSizeOf(DataFile file) throws IOException {
    long size = sizeOf(file);
    if (size < file.length()) {
      if (size >= FileHeader.SIZE) {
        // Another file in its place is foreign rather than cut short.
        folder.checkHeader(folder.file(file), file.number());
      }
      throw Faults.cutShort(folder.file(file), size, file.length());
    }
    return size;
  }

  private void findTails() throws IOException {
    for (DataFile file : settled.files()) {
      long size = checkedSizeOf(file);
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

  private LogState stateAt(long keep, List<Verdict.Found> found) {
    long[] epochs = new long[(int) (keep - settled.sequence())];
    for (Verdict.Found next : found) {
      long sequence = next.block().sequence();
      if (sequence > settled.sequence() && sequence <= keep) {
        epochs[(int) (sequence - settled.sequence() - 1)] = next.block().epoch();
      }
    }
    History history = settled.history();
    long epoch = settled.epoch();
    for (int i = 0; i < epochs.length; i++) {
      history = history.after(settled.sequence() + i, epoch, epochs[i]);
      epoch = epochs[i];
    }

    NavigableMap<Integer, DataFile> files = new TreeMap<>();
    for (DataFile file : settled.files()) {
      files.put(file.number(), file);
    }
    int nextFile = settled.nextFile();
    for (Tail tail : tails) {
      nextFile = Math.max(nextFile, tail.file.number() + 1);
      long length = tail.lengthUpTo(keep);
      if (length > 0) {
        files.put(tail.file.number(), tail.file.withLength(length));
      }
    }
    return new LogState(
        keep, epoch, history, settled.highestId(), nextFile, List.copyOf(files.values()));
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
            + ". Restore the storage from a backup.");
  }
}
