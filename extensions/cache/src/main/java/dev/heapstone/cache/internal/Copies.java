package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceException;
import java.util.function.UnaryOperator;
import javax.cache.CacheException;

/** Checks and copies keys and values on their way in and out. */
record Copies<K, V>(
    Class<K> keyType, Class<V> valueType, boolean byValue, UnaryOperator<Object> copier) {
  @SuppressWarnings("unchecked") // a copy has the type of its original
  <T> T copy(T original) {
    try {
      return (T) copier.apply(original);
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
              + " cannot be a key, as it does not equal its copy. Give it equals and hashCode by content, on fields that are not transient.");
    }
    return copy;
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
