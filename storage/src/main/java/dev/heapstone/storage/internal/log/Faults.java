package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.StorageException;
import java.io.IOException;
import java.nio.file.Path;

/** The messages for what can be wrong with a file. */
public final class Faults {
  private static final String RESTORE = " Restore the storage from a backup.";

  private Faults() {}

  public static StorageException damaged(Path file, long offset, String what) {
    return new StorageException(
        file + " is damaged at offset " + offset + ": " + what + "." + RESTORE);
  }

  static StorageException cutShort(Path file, long size, long expected) {
    return damaged(file, size, "it ends there, but had " + expected + " bytes");
  }

  static StorageException missing(Path file) {
    return new StorageException(file + " is missing." + RESTORE);
  }

  static StorageException foreign(Path file, String what) {
    return new StorageException(file + " is foreign: " + what + ".");
  }

  static StorageException tooNew(Path file, int version) {
    return new StorageException(
        file
            + " is too new: it has format "
            + version
            + ", and this version of Heapstone reads format "
            + FileHeader.VERSION
            + ". Use a newer version.");
  }

  public static StorageException shutDown(Path folder) {
    return new StorageException("The storage in " + folder + " is shut down. Call start() first.");
  }

  public static StorageException unreadable(Path file, IOException cause) {
    return new StorageException("Cannot read " + file + ": " + cause, cause);
  }

  public static StorageException unwritable(Path file, IOException cause) {
    return new StorageException("Cannot write to " + file + ": " + cause, cause);
  }
}
