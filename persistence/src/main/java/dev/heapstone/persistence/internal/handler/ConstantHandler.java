package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.List;

/** A type with one instance, which the JDK holds. */
final class ConstantHandler extends TypeHandler {
  private final Object constant;

  ConstantHandler(String name, Object constant) {
    super(TypeDefinition.ofFields(name, List.of()), Shape.IMMUTABLE);
    this.constant = constant;
  }

  @Override
  public void write(Object instance, RecordWriter out) {}

  @Override
  public Object create(RecordReader in) {
    return constant;
  }
}
