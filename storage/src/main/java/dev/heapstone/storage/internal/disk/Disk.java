package dev.heapstone.storage.internal.disk;

import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a storage asks of a file system. Nothing here reacts to an interrupt or clears it. The
 * calls that open, list or lock can throw a {@link NoDescriptorException}.
 */
public interface Disk {
  enum Mode {
    READ,
    /** An existing file. */
    WRITE,
    /** A file that does not exist yet. */
    CREATE
  }

  /** Work on one of several files. */
  interface Step {
    void run(int index) throws IOException;
  }

  DiskFile open(Path file, Mode mode) throws IOException;

  /** Throws {@link NoSuchFileException} if there is no such file. */
  long size(Path file) throws IOException;

  /**
   * The names in a directory; none if it does not exist. Throws {@link NotDirectoryException} for a
   * file.
   */
  List<String> list(Path directory) throws IOException;

  /**
   * Creates a directory unless it exists. Throws {@link NoSuchFileException} if its parent does
   * not.
   */
  void createDirectory(Path directory) throws IOException;

  /** Creates a directory with its missing parents. Their names are not durable yet. */
  default void createDirectories(Path directory) throws IOException {
    Path parent = directory.toAbsolutePath().getParent();
    if (parent == null) {
      return;
    }
    try {
      createDirectory(directory);
    } catch (NoSuchFileException e) {
      createDirectories(parent);
      createDirectory(directory);
    }
  }

  /** Deletes a file if it exists. */
  void delete(Path file) throws IOException;

  /** Atomically, or throws {@link AtomicMoveNotSupportedException}. */
  void rename(Path from, Path to) throws IOException;

  DiskDirectory openDirectory(Path directory) throws IOException;

  /** Makes the names in a directory durable. */
  default void syncDirectory(Path directory) throws IOException {
    try (DiskDirectory open = openDirectory(directory)) {
      open.sync();
    }
  }

  /**
   * Takes a lock against all processes, this one too, or returns null if someone else has it. An
   * exclusive lock creates a missing file.
   */
  @Nullable DiskLock lock(Path file, boolean shared) throws IOException;

  /** Runs steps that do not depend on each other. Returns or throws only when none is running. */
  default void inParallel(int count, Step step) throws IOException {
    Parallel.run(count, step);
  }
}
