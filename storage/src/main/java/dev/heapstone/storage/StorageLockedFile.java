package dev.heapstone.storage;

import java.nio.file.Path;

/**
 * A file for a converter. It takes no lock: an export never changes a file, but replaces it whole.
 */
public final class StorageLockedFile extends StorageFile implements AutoCloseable {
  private StorageLockedFile(Path path) {
    super(path);
  }

  /** Names a file, and does not touch it yet. */
  public static StorageLockedFile openLockedFile(Path path) {
    return new StorageLockedFile(path);
  }

  /** Nothing is held, as a converter opens and closes the file itself. */
  @Override
  public void close() {}
}
