package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An {@link Optional}: its value, or null for an empty one. */
final class OptionalHandler extends TypeHandler {
  private final Slot slot = new Slot();

  OptionalHandler() {
    super(
        TypeDefinition.ofFields(
            Optional.class.getName(), List.of(FieldDefinition.builtIn("value", Object.class))),
        Shape.IMMUTABLE);
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    out.writeReference(((Optional<?>) instance).orElse(null), slot);
  }

  @Override
  public Object create(RecordReader in) {
    return Optional.ofNullable(in.readReference());
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    return Collections.singletonList(((Optional<?>) instance).orElse(null));
  }
}
