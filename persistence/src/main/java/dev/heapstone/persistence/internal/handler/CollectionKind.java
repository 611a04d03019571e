package dev.heapstone.persistence.internal.handler;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A JDK collection or map class: one row of {@link JdkCollections}.
 *
 * @param name its name in the dictionary
 * @param options what it is made with beside its content, in the order of a constructor
 */
record CollectionKind(String name, Class<?> type, List<Option> options, Maker maker) {
  record Option(String name, Class<?> type, Function<Object, @Nullable Object> getter) {}

  sealed interface Maker {}

  /** Makes an empty collection. */
  non-sealed interface Factory extends Maker {
    Object make(@Nullable Object[] options, int size);
  }

  /** Makes an immutable collection. */
  non-sealed interface Builder extends Maker {
    Object build(@Nullable Object[] options, Rows rows);
  }

  boolean is(Class<?> supertype) {
    return supertype.isAssignableFrom(type);
  }
}
