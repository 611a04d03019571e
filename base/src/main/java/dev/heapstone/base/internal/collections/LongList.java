package dev.heapstone.base.internal.collections;

import java.util.Arrays;
import java.util.Objects;

/**
 * A growing list of {@code long}s, also used as a stack. An index past the end fails as -1 does.
 */
public final class LongList {
  private static final long[] EMPTY = {};

  private long[] values = EMPTY;
  private int size;

  public int size() {
    return size;
  }

  public long get(int index) {
    return values[index < size ? index : -1];
  }

  public void set(int index, long value) {
    values[index < size ? index : -1] = value;
  }

  public long last() {
    return get(size - 1);
  }

  public void add(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, Math.max(4, size * 2));
    }
    values[size++] = value;
  }

  public void truncate(int newSize) {
    size = Objects.checkIndex(newSize, size + 1);
  }

  public long[] toArray() {
    return Arrays.copyOf(values, size);
  }
}
