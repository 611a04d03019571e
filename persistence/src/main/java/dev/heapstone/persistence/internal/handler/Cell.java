package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** One piece of a record between its handler and its bytes. Cells are used again and again. */
public final class Cell {
  enum Kind {
    /** The start of the record with the id {@code number}. */
    RECORD,
    /** A {@code number} of any length. */
    NUMBER,
    FOUR_BYTES,
    EIGHT_BYTES,
    /** A referent that has no identity here, even if it is a long string. */
    VALUE,
    FIELD,
    ELEMENT,
    COLUMN_END
  }

  private static final Slot NOWHERE = new Slot();

  Kind kind = Kind.NUMBER;

  /** The writer's number for the record that this is part of. */
  int owner;

  /** For an entity, its id, or 0 to write null. */
  long number;

  /** A value or an entity. Once it is known to be an entity, only {@link #number} is written. */
  @Nullable Object referent;

  boolean isValue;
  Slot slot = NOWHERE;
  @Nullable KnownType type;

  Cell() {}

  public int owner() {
    return owner;
  }

  public Object entity() {
    return requireNonNull(referent);
  }

  public KnownType type() {
    return requireNonNull(type);
  }

  public Slot slot() {
    return slot;
  }

  public void setId(long id) {
    number = id;
  }
}
