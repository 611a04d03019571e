package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.format.ValueKind;
import org.jspecify.annotations.Nullable;

/** A class as one storage knows it. */
public final class KnownType {
  final Class<?> type;
  final TypeHandler handler;
  final int number;
  final int fieldCount;
  final @Nullable ValueKind valueKind;
  volatile boolean stored;

  KnownType(Class<?> type, TypeHandler handler, int number, boolean stored) {
    this.type = type;
    this.handler = handler;
    this.number = number;
    this.fieldCount = handler.definition().fields().size();
    this.valueKind = ValueKind.of(type);
    this.stored = stored;
  }

  public Class<?> type() {
    return type;
  }

  public TypeHandler handler() {
    return handler;
  }

  public int number() {
    return number;
  }

  /** Whether a commit with its definition has succeeded. */
  public boolean isStored() {
    return stored;
  }
}
