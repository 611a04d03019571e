package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.Values;
import org.jspecify.annotations.Nullable;

/**
 * Reads values, and shares the repeated ones, so that a graph takes no more heap after loading. For
 * one thread at a time.
 */
public final class ValueCache {
  private static final int BITS = 12;

  /** Larger values are not worth keeping alive on the chance of a repeat. */
  private static final int LARGEST = 128;

  /** A value of at most this many bytes fits into its key, with its head. */
  private static final int EXACT = Long.BYTES - 2;

  /** The hash of a longer value takes this many bytes from its end, and a few others. */
  private static final int HASHED = 20;

  private @Nullable Object[] recent = new Object[1 << BITS];

  /** A hash of each value's bytes, which spares a look at the value itself. */
  private final long[] keys = new long[1 << BITS];

  private int additions;

  /** See {@link Values#read}. */
  Object read(long head, ByteSource in) {
    int start = in.position();
    Object value = Values.read(head, in);
    int length = in.position() - start;
    if ((value instanceof String text ? text.length() : length) > LARGEST) {
      return value;
    }
    long key = key(head, in.array(), start, length);
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - BITS));
    Object seen = keys[slot] == key ? recent[slot] : null;
    if (seen != null && (length <= EXACT || isSame(seen, value))) {
      return seen;
    }
    if (++additions % (4 << BITS) == 0) {
      // The garbage collector tracks each write to an old array, and none to a young one.
      recent = recent.clone();
    }
    keys[slot] = key;
    recent[slot] = value;
    return value;
  }

  private static boolean isSame(Object seen, Object value) {
    // All NaNs are equal, whatever their bits.
    return seen.equals(value) && !(value instanceof Double wide && wide.isNaN());
  }

  /** Negative if it is only a hash. */
  private static long key(long head, byte[] bytes, int start, int length) {
    long key = head + (length > HASHED ? bytes[start] << 16 | bytes[start + length / 2] << 8 : 0);
    for (int i = start + Math.max(0, length - HASHED); i < start + length; i++) {
      key = key * 257 + (bytes[i] & 0xFF);
    }
    return length <= EXACT ? key * 8 + length : key | Long.MIN_VALUE;
  }
}
