package dev.heapstone.base.internal.collections;

import java.util.Arrays;
import java.util.Objects;

/** A growing list of {@code int}s, also used as a stack. An index past the end fails as -1 does. */
public final class IntList {
  private static final int[] EMPTY = {};

  private int[] values = EMPTY;
  private int size;

  public int size() {
    return size;
  }

  public int get(int index) {
    return values[index < size ? index : -1];
  }

  public void set(int index, int value) {
    values[index < size ? index : -1] = value;
  }

  public int last() {
    return get(size - 1);
  }

  public int removeLast() {
    int value = last();
    size--;
    return value;
  }

  public void add(int value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, Math.max(4, size * 2));
    }
    values[size++] = value;
  }

  /** Makes room for this many values in all. */
  public void reserve(int capacity) {
    if (capacity > values.length) {
      values = Arrays.copyOf(values, capacity);
    }
  }

  public void truncate(int newSize) {
    size = Objects.checkIndex(newSize, size + 1);
  }
}
