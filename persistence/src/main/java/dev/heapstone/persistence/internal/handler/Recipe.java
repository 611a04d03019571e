package dev.heapstone.persistence.internal.handler;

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
    @Nullable BiConsumer<? super T, StoredFields> filler)
    implements PersistenceTypeHandler<T> {
  /** A field. */
  public record Part<T>(
      String name, Class<?> type, Function<? super T, ? extends @Nullable Object> getter) {}
}
