package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.ArrayList;
import java.util.List;

/** A value or an enum constant that has a record of its own. */
final class ValueHandler extends TypeHandler {
  private final Slot slot = new Slot();

  ValueHandler(Class<?> type) {
    super(
        new TypeDefinition(
            type.getName(),
            List.of(FieldDefinition.builtIn("value", type)),
            List.of(),
            names(type)),
        Shape.IMMUTABLE);
  }

  private static List<String> names(Class<?> type) {
    List<String> names = new ArrayList<>();
    if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        names.add(((Enum<?>) constant).name());
      }
    }
    return names;
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    out.writeValue(instance, slot);
  }

  @Override
  public Object create(RecordReader in) {
    return requireNonNull(in.readRow());
  }
}
