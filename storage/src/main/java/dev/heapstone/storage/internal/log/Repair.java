package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.disk.NoDescriptorException;
import java.io.IOException;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/**
 * Carries out a verdict in one file. Any step can be interrupted and done again: cutting only ever
 * removes parts of commits that would not be kept anyway. A full disk does not stop it.
 */
final class Repair {
  private final Folder folder;
  private final Disk disk;
  private final Tail tail;
  private final Path path;
  private final Path directory;

  Repair(Folder folder, Tail tail, Path truncated) {
    this.folder = folder;
    this.tail = tail;
    disk = folder.disk();
    path = folder.file(tail.file);
    directory = truncated.toAbsolutePath();
  }

  void run(Verdict verdict) throws IOException {
    long length = tail.lengthUpTo(verdict.keep());
    if (length < tail.file.length()) {
      save(length);
    }
    if (length == 0) {
      disk.delete(path);
    } else {
      try (DiskFile file = disk.open(path, Disk.Mode.WRITE)) {
        if (length < tail.file.length()) {
          file.truncate(length);
        }
        writeAgain(file, tail.lengthUpTo(verdict.promised()), length);
        file.sync();
      }
    }
    if (tail.settled == 0) {
      disk.syncDirectory(folder.channel(tail.file.channel()));
    }
  }

  /**
   * After a failed sync the operating system may still serve bytes that it will never write, and
   * only writing them again makes the next sync cover them.
   */
  private void writeAgain(DiskFile file, long from, long end) {
    try {
      file.copy(from, file, from, end - from);
    } catch (IOException e) {
      LoggerFactory.getLogger(Recovery.class)
          .warn("The last commits in {} could not be written again", path, e);
    }
  }

  /** Keeps what is about to be cut. A later start can do so if this one lacks a descriptor. */
  private void save(long from) throws NoDescriptorException {
    String prefix = path.getFileName() + "-at-" + from + "-";
    Disk aside = folder.diskFor(directory);
    String outcome;
    try {
      aside.createDirectories(directory);
      Path target =
          directory.resolve(prefix + (Folder.highestNumber(aside, directory, prefix) + 1));
      KeptCopy.save(folder, path, from, target);
      outcome = "They are saved as " + target;
    } catch (NoDescriptorException e) {
      throw e;
    } catch (IOException e) {
      outcome = "They could not be saved: " + e;
    }
    LoggerFactory.getLogger(Recovery.class)
        .warn(
            "Cutting {} bytes of an unfinished commit from {}. {}",
            tail.file.length() - from,
            path,
            outcome);
  }
}
