package dev.heapstone.storage.internal.index;

/** A part of an index file cannot be trusted, so the log must be asked. */
final class IndexDamage extends RuntimeException {
  private static final long serialVersionUID = 1;

  IndexDamage(String message) {
    super(message);
  }
}
