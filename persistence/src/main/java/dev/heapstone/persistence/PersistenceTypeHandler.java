package dev.heapstone.persistence;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.changes.Rules;
import dev.heapstone.persistence.internal.recipes.Recipe;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Stores a class as named fields of your choice, instead of its own. Those take part in class
 * changes like any others.
 *
 * @param <T> the class; if it is abstract or an interface, the handler is for all that extend it
 */
public sealed interface PersistenceTypeHandler<T> permits Recipe {
  /** Begins a handler. */
  static <T> Builder<T> For(Class<T> type) {
    return new Builder<>(requireNonNull(type, "type"));
  }

  /** Gathers a handler's fields, and ends with the way to load them. */
  final class Builder<T> {
    private final Class<T> type;
    private final List<Recipe.Part<T>> parts = new ArrayList<>();

    private Builder(Class<T> type) {
      this.type = type;
    }

    /**
     * Adds a field of any type that can be stored. An array or a collection in it is written
     * whenever its owner is.
     *
     * @throws IllegalArgumentException if the name is no Java identifier, or is taken
     */
    public <V> Builder<T> field(
        String name, Class<V> fieldType, Function<? super T, ? extends @Nullable V> getter) {
      if (!Rules.isIdentifier(name) || parts.stream().anyMatch(part -> part.name().equals(name))) {
        throw new IllegalArgumentException(
            "A field needs a Java identifier of its own, but got \"" + name + "\"");
      }
      parts.add(
          new Recipe.Part<>(
              name, requireNonNull(fieldType, "fieldType"), requireNonNull(getter, "getter")));
      return this;
    }

    /** A handler that makes an instance from its fields. Within a cycle it may do so repeatedly. */
    public PersistenceTypeHandler<T> create(Function<StoredFields, ? extends T> factory) {
      return new Recipe<>(
          type,
          List.copyOf(parts),
          requireNonNull(factory, "factory"),
          null,
          Recipe.Nature.UNKNOWN);
    }

    /**
     * A handler that makes a blank instance first. Such instances can refer to each other in a
     * cycle, and can be the root passed to {@code start}.
     *
     * @param filler replaces all of an instance's state; it may be called repeatedly
     */
    public PersistenceTypeHandler<T> fill(
        Supplier<? extends T> blank, BiConsumer<? super T, StoredFields> filler) {
      requireNonNull(blank, "blank");
      return new Recipe<>(
          type,
          List.copyOf(parts),
          none -> blank.get(),
          requireNonNull(filler, "filler"),
          Recipe.Nature.UNKNOWN);
    }
  }
}
