package dev.heapstone.persistence.internal.recipes;

import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.StoredFields;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How to take a class apart and put it together again.
 *
 * @param factory is given no fields if there is a filler
 */
public record Recipe<T>(
    Class<T> type,
    List<Part<T>> parts,
    Function<StoredFields, ? extends T> factory,
    @Nullable BiConsumer<? super T, StoredFields> filler,
    Nature nature)
    implements PersistenceTypeHandler<T> {
  /** A field. */
  public record Part<T>(
      String name, Class<?> type, Function<? super T, ? extends @Nullable Object> getter) {}

  /** What is known of the instances. */
  public enum Nature {
    /** Nothing: they can change, and their factory can copy what it is given. */
    UNKNOWN,
    /** Their fields are fixed, or the recipe can fill them, and they hold what they are given. */
    PLAIN,
    /** Plain, and the collection in their field is written with them. */
    WRAPPER,
    /** A wrapper whose monitor guards that collection. */
    SYNCHRONIZED_WRAPPER
  }

  /** A handler that is known to be of this nature. */
  public static <T> Recipe<T> of(PersistenceTypeHandler<T> handler, Nature nature) {
    Recipe<T> recipe = (Recipe<T>) handler;
    return new Recipe<>(recipe.type, recipe.parts, recipe.factory, recipe.filler, nature);
  }
}
