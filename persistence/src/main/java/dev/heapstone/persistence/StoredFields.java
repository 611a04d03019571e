package dev.heapstone.persistence;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of one stored object, by name, for a type handler or a converter. */
public interface StoredFields {
  /**
   * A field's value, as the type that the caller expects. A primitive is boxed.
   *
   * @throws IllegalArgumentException if there is no such field
   */
  @SuppressWarnings("TypeParameterUnusedInFormals") // so that callers need no cast
  <V extends @Nullable Object> V get(String name);

  /** The names of the fields, in their stored order. */
  List<String> names();
}
