package dev.heapstone.persistence;

import org.jspecify.annotations.Nullable;

/** An object could not be turned into a record, or a record into an object. */
public class PersistenceException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** With a message that says what is wrong, and where. */
  public PersistenceException(String message) {
    super(message);
  }

  /** The same, with its cause. */
  public PersistenceException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
