package dev.heapstone.persistence;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An object that differs from its stored state.
 *
 * @param object the instance in memory, or the manager if the root was replaced
 * @param path how the root reaches it, such as {@code Shop.orders[17].lines}. If it does not, or
 *     only through something that is not loaded, its class and id
 * @param fields the names of those that differ. {@code [content]} stands for the elements of a
 *     collection or an array, and for state that has no names
 */
public record PersistenceChange(Object object, String path, List<String> fields) {
  public PersistenceChange {
    fields = List.copyOf(fields);
  }

  /** Compares the objects by identity. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PersistenceChange change
        && object == change.object
        && path.equals(change.path)
        && fields.equals(change.fields);
  }

  @Override
  public int hashCode() {
    return path.hashCode();
  }

  /** The path and the fields, but nothing of the content. */
  @Override
  public String toString() {
    return path + ": " + String.join(", ", fields);
  }
}
