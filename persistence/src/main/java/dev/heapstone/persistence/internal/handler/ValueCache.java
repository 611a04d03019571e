package dev.heapstone.persistence.internal.handler;

import org.jspecify.annotations.Nullable;

/**
 * Shares equal values, so that a graph takes no more heap after loading. For one thread at a time.
 */
public final class ValueCache {
  private static final int BITS = 12;

  /** Larger values are not worth keeping alive on the chance of a repeat. */
  private static final int LARGEST = 128;

  private @Nullable Object[] recent = new Object[1 << BITS];

  /** Spares a look at the value in the slot, which is rarely in the processor's cache. */
  private final int[] hashes = new int[1 << BITS];

  private int additions;

  Object share(Object value) {
    if (!isShareable(value)) {
      return value;
    }
    int hash = value.hashCode();
    int slot = (hash * 0x9E3779B9) >>> (32 - BITS);
    Object seen = hashes[slot] == hash ? recent[slot] : null;
    if (seen != null && value.equals(seen)) {
      return seen;
    }
    if (++additions % (4 << BITS) == 0) {
      // The garbage collector tracks each write to an old array, and none to a young one.
      recent = recent.clone();
    }
    hashes[slot] = hash;
    recent[slot] = value;
    return value;
  }

  private static boolean isShareable(Object value) {
    if (value instanceof String text) {
      return text.length() <= LARGEST;
    }
    // All NaNs are equal, whatever their bits.
    return !(value instanceof Double wide && wide.isNaN())
        && !(value instanceof Float narrow && narrow.isNaN());
  }
}
