package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.graph.Copier;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Checks and copies keys and values on their way in and out. */
record Copies<K, V>(Class<K> keyType, Class<V> valueType, boolean byValue, Copier copier) {
  @SuppressWarnings("unchecked") // a copy has the type of its original
  <T> T copy(T original) {
    try {
      return (T) copier.copy(original);
    } catch (PersistenceException e) {
      throw new CacheException(e.getMessage(), e);
    }
  }

  /** What passes between the cache and the application. */
  <T> T pass(T original) {
    return byValue ? copy(original) : original;
  }

  /** A key that its copy does not equal would never be found. */
  K copyKey(K key) {
    K copy = copy(key);
    if (!copy.equals(key) || copy.hashCode() != key.hashCode()) {
      throw new CacheException(
          "A "
              + key.getClass().getTypeName()
              + " cannot be a key, as it does not equal its copy. Give it equals and hashCode by"
              + " content, on fields that are not transient.");
    }
    return copy;
  }

  /**
   * Whether a key would be found in another JVM. It is not if it keeps its hash in a stored field,
   * as Hibernate's do, and that may include an enum's or a class's, which change from run to run.
   */
  boolean lasts(K key) {
    boolean keepsHash = false;
    boolean hasPassingHash = false;
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
    Deque<Object> queue = new ArrayDeque<>(List.of(key));
    while (!queue.isEmpty()) {
      Object object = queue.remove();
      List<@Nullable Object> parts = copier.parts(object);
      hasPassingHash |= object instanceof Enum<?> || object instanceof Class<?>;
      keepsHash |=
          !(object instanceof Collection<?> || object instanceof Map<?, ?>)
              && parts.stream()
                  .anyMatch(part -> part instanceof Integer number && number == object.hashCode());
      parts.stream().filter(part -> part != null && seen.add(part)).forEach(queue::add);
    }
    return !keepsHash || !hasPassingHash;
  }

  void check(K key, V value) {
    if (!keyType.isInstance(requireNonNull(key, "key"))
        || !valueType.isInstance(requireNonNull(value, "value"))) {
      throw new ClassCastException(
          "The cache maps %s to %s, not %s to %s."
              .formatted(
                  keyType.getTypeName(),
                  valueType.getTypeName(),
                  key.getClass().getTypeName(),
                  value.getClass().getTypeName()));
    }
  }
}
