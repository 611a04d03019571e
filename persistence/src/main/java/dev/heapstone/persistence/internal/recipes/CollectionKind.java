package dev.heapstone.persistence.internal.recipes;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A JDK collection or map class: one row of {@link JdkCollections}.
 *
 * @param name its name in the dictionary
 * @param options what it is made with beside its content, in the order of a constructor
 */
public record CollectionKind(String name, Class<?> type, List<Option> options, Maker maker) {
  public record Option(String name, Class<?> type, Function<Object, @Nullable Object> getter) {}

  public sealed interface Maker {}

  /** Makes an empty collection. */
  public non-sealed interface Factory extends Maker {
    Object make(@Nullable Object[] options, int size);
  }

  /** Makes an immutable collection. */
  public non-sealed interface Builder extends Maker {
    Object build(@Nullable Object[] options, @Nullable Object[] keys, @Nullable Object[] values);
  }

  public boolean is(Class<?> supertype) {
    return supertype.isAssignableFrom(type);
  }
}
