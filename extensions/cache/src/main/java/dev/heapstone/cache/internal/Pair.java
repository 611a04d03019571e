package dev.heapstone.cache.internal;

import javax.cache.Cache;

/** An entry as the application sees it. */
public record Pair<K, V>(K getKey, V getValue) implements Cache.Entry<K, V> {
  @Override
  public <T> T unwrap(Class<T> type) {
    return Plumbing.unwrap(this, type);
  }
}
