package dev.heapstone.persistence;

/**
 * A store met an object that would not come back working. The message gives the path to it. Nothing
 * of that store was kept.
 */
public final class PersistenceExceptionTypeNotPersistable extends PersistenceException {
  private static final long serialVersionUID = 1;

  private final Class<?> type;

  /** For an object of this class. */
  public PersistenceExceptionTypeNotPersistable(Class<?> type, String message) {
    super(message);
    this.type = type;
  }

  /** The class of the refused object. */
  public Class<?> getType() {
    return type;
  }
}
