package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.StoredFields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link StoredFields}. */
final class Fields implements StoredFields {
  static final Fields NONE = new Fields(List.of(), List.of());

  private final List<String> names;
  private final List<@Nullable Object> values;

  Fields(List<String> names, List<@Nullable Object> values) {
    this.names = names;
    this.values = values;
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
  public <V extends @Nullable Object> V get(String name) {
    int index = names.indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException("it has no field " + name + ", only " + names);
    }
    return (V) values.get(index);
  }

  @Override
  public List<String> names() {
    return names;
  }

  /** Names the field, which a failed cast does not. */
  static void checkType(String owner, String name, Class<?> type, @Nullable Object value) {
    if (value != null && !type.isPrimitive() && !type.isInstance(value)) {
      throw new IllegalStateException(
          owner
              + "#"
              + name
              + " now has the type "
              + type.getTypeName()
              + ", which cannot hold the "
              + value.getClass().getTypeName()
              + " that is stored there. Change its type back, or add a converter.");
    }
  }
}
