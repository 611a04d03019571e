package dev.heapstone.persistence.internal.classes;

import dev.heapstone.base.internal.bytes.MalformedException;
import java.util.ConcurrentModificationException;

/** Words for what a handler threw. */
public final class Failures {
  private Failures() {}

  /** The message, and the exception's class unless it is one whose messages are whole reasons. */
  public static String describe(Throwable failure) {
    String message = failure.getMessage();
    boolean speaksForItself =
        failure instanceof IllegalStateException
            || failure instanceof IllegalArgumentException
            || failure instanceof ConcurrentModificationException
            || failure instanceof MalformedException
            || failure instanceof Refusal;
    if (message != null && speaksForItself) {
      return message;
    }
    Throwable cause = failure.getCause();
    return message == null && cause != null ? cause.toString() : failure.toString();
  }
}
