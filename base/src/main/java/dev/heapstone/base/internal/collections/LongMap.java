package dev.heapstone.base.internal.collections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A hash map from {@code long} keys, by open addressing. */
public final class LongMap<V> {
  // Shared by the maps that were never put into, which a small commit has several of.
  private static final long[] NO_KEYS = new long[2];
  private static final @Nullable Object[] NO_VALUES = new Object[2];

  private long[] keys = NO_KEYS;
  private @Nullable Object[] values = NO_VALUES;
  private int shift = Long.SIZE - 1;
  private int size;

  public int size() {
    return size;
  }

  @SuppressWarnings("unchecked") // only put() fills the array
  public @Nullable V get(long key) {
    return (V) values[slot(key)];
  }

  public void put(long key, V value) {
    if (2 * size >= keys.length || keys == NO_KEYS) {
      grow();
    }
    int slot = slot(key);
    if (values[slot] == null) {
      size++;
    }
    keys[slot] = key;
    values[slot] = value;
  }

  public void remove(long key) {
    int hole = slot(key);
    size -= values[hole] == null ? 0 : 1;
    values[hole] = null;
    // The entries behind it may have been placed past this one.
    int mask = keys.length - 1;
    for (int at = (hole + 1) & mask; values[at] != null; at = (at + 1) & mask) {
      Object value = values[at];
      values[at] = null;
      int slot = slot(keys[at]);
      keys[slot] = keys[at];
      values[slot] = value;
    }
  }

  /** A copy of the keys, lowest first. */
  public long[] sortedKeys() {
    long[] sorted = new long[size];
    int count = 0;
    for (int at = 0; at < keys.length; at++) {
      if (values[at] != null) {
        sorted[count++] = keys[at];
      }
    }
    Arrays.sort(sorted);
    return sorted;
  }

  /** A copy of the values, in no order. */
  @SuppressWarnings("unchecked")
  public List<V> values() {
    List<V> list = new ArrayList<>(size);
    for (Object value : values) {
      if (value != null) {
        list.add((V) value);
      }
    }
    return list;
  }

  private int slot(long key) {
    int mask = keys.length - 1;
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> shift);
    while (values[slot] != null && keys[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    @Nullable Object[] oldValues = values;
    // Both are allocated first, so that running out of memory leaves the map whole.
    long[] newKeys = new long[oldKeys.length * 2];
    values = new Object[newKeys.length];
    keys = newKeys;
    shift--;
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldValues[i] != null) {
        int slot = slot(oldKeys[i]);
        keys[slot] = oldKeys[i];
        values[slot] = oldValues[i];
      }
    }
  }
}
