package dev.heapstone.base.internal.bytes;

/** Bytes that are not what their format says. The catcher knows where they came from. */
public final class MalformedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedException(String message) {
    super(message);
  }
}
