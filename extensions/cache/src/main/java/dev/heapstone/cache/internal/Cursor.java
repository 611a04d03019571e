package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNull;

import dev.heapstone.cache.internal.Entries.Found;
import java.util.Iterator;
import java.util.NoSuchElementException;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** Goes through the keys that a cache had, and gives those that it still has. */
final class Cursor<K, V> implements Iterator<Cache.Entry<K, V>> {
  private final Cache<K, V> cache;
  private final Steps<K, V> steps;
  private final Iterator<K> keys;
  private @Nullable Found<K, V> ahead;
  private @Nullable K last;

  Cursor(Cache<K, V> cache, Steps<K, V> steps) {
    this.cache = cache;
    this.steps = steps;
    keys = steps.entries.keys().iterator();
  }

  @Override
  public boolean hasNext() {
    while (ahead == null && keys.hasNext()) {
      ahead = steps.entries.fetch(keys.next());
    }
    return ahead != null;
  }

  @Override
  public Cache.Entry<K, V> next() {
    long start = steps.statistics.start();
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Found<K, V> found = requireNonNull(ahead);
    ahead = null;
    last = found.node().key();
    steps.statistics.countGet(true, start);
    return new Pair<>(steps.entries.copies.pass(last), steps.access(found));
  }

  @Override
  public void remove() {
    if (last == null) {
      throw new IllegalStateException("Call next() first.");
    }
    cache.remove(steps.entries.copies.pass(last));
    last = null;
  }
}
