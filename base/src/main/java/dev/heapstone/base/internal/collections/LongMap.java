package dev.heapstone.base.internal.collections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hash map from {@code long} keys, by open addressing. A method that runs out of heap or stack
 * leaves it unchanged.
 */
public final class LongMap<V> {
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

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
    int slot = slot(key);
    if (values[slot] == null) {
      if (2 * size >= keys.length || keys == NO_KEYS) {
        grow();
        slot = slot(key);
      }
      size++;
    }
    keys[slot] = key;
    values[slot] = value;
  }

  public void remove(long key) {
    int hole = slot(key);
    if (values[hole] == null) {
      return;
    }
    // The entries behind it may have been placed past this one. The loop calls no method, so a
    // stack overflow cannot stop it half-way.
    int mask = keys.length - 1;
    for (int at = (hole + 1) & mask; values[at] != null; at = (at + 1) & mask) {
      int home = (int) ((keys[at] * SPREAD) >>> shift);
      if (((at - home) & mask) >= ((at - hole) & mask)) {
        keys[hole] = keys[at];
        values[hole] = values[at];
        hole = at;
      }
    }
    values[hole] = null;
    size--;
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
    int slot = (int) ((key * SPREAD) >>> shift);
    while (values[slot] != null && keys[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    LongMap<V> grown = new LongMap<>();
    grown.keys = new long[keys.length * 2];
    grown.values = new Object[keys.length * 2];
    grown.shift = shift - 1;
    for (int i = 0; i < keys.length; i++) {
      if (values[i] != null) {
        int slot = grown.slot(keys[i]);
        grown.keys[slot] = keys[i];
        grown.values[slot] = values[i];
      }
    }
    keys = grown.keys;
    values = grown.values;
    shift = grown.shift;
  }
}
