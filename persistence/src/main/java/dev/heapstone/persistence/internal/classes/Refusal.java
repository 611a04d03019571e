package dev.heapstone.persistence.internal.classes;

/** A class cannot be persisted. The storer adds the path to the object that it met. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Refusal(Class<?> type, String reason) {
    super("a " + type.getTypeName() + " cannot be persisted. " + reason);
  }
}
