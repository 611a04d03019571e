package dev.heapstone.cache.internal;

import dev.heapstone.cache.internal.shelf.Entry;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An entry in memory.
 *
 * @param expiry in milliseconds since 1970. It may be later than the stored one
 * @param value null while it is only in {@code stored}
 */
record Node<K, V>(K key, @Nullable V value, long expiry, @Nullable Entry stored) {
  static final long NEVER = Long.MAX_VALUE;

  static long expiryOf(Entry entry) {
    return entry.expiry() == null ? NEVER : entry.expiry().toEpochMilli();
  }

  static @Nullable Instant instant(long expiry) {
    return expiry == NEVER ? null : Instant.ofEpochMilli(expiry);
  }

  /** The same, with its expiry in what is to be stored. */
  Node<K, V> settled() {
    return stored == null
        ? this
        : new Node<>(key, value, expiry, new Entry(stored.key(), stored.value(), instant(expiry)));
  }

  /** How many milliseconds sooner it would expire after a restart. */
  long lag() {
    return stored == null ? 0 : expiry - expiryOf(stored);
  }
}
