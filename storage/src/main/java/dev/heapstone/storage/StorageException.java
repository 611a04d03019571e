package dev.heapstone.storage;

import org.jspecify.annotations.Nullable;

/** The storage's files cannot be used: they are locked, damaged, full, read-only or closed. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** With a message that says what is wrong, and where. */
  public StorageException(String message) {
    super(message);
  }

  /** The same, with its cause. */
  public StorageException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
