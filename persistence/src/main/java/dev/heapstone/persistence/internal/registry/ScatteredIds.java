package dev.heapstone.persistence.internal.registry;

import java.util.List;

/**
 * Finds the position of an id among the mixed {@link Page}s. It is a hash table of positions only,
 * as the pages know their ids. Nothing is ever removed: {@link Pages} builds a new one instead.
 */
final class ScatteredIds {
  private static final int SMALLEST = 16;

  /** All pages, by handle. */
  private final List<Page> pages;

  /** Positions plus one, in a table that is at most half full. */
  private int[] slots;

  /** A Bloom filter of the ranges that have an id here, with eight bits for each slot. */
  private long[] ranges;

  private int size;

  ScatteredIds(List<Page> pages) {
    this(pages, SMALLEST);
  }

  private ScatteredIds(List<Page> pages, int capacity) {
    this.pages = pages;
    slots = new int[capacity];
    ranges = new long[capacity / 8];
  }

  int size() {
    return size;
  }

  int capacity() {
    return slots.length;
  }

  /** False only if no id of a range is here. */
  boolean mayHaveRange(long range) {
    int bit = bit(range);
    return (ranges[bit >>> 6] & 1L << bit) != 0;
  }

  /** An id's position, or {@link Pages#NONE}. */
  int find(long id) {
    return mayHaveRange(Page.range(id)) ? slots[slot(id)] - 1 : Pages.NONE;
  }

  /** Adds an id that is not here yet. If this throws, nothing is added. */
  void add(long id, int position) {
    if (2 * size == slots.length) {
      grow();
    }
    int slot = slot(id);
    int bit = bit(Page.range(id));
    slots[slot] = position + 1;
    ranges[bit >>> 6] |= 1L << bit;
    size++;
  }

  private void grow() {
    ScatteredIds grown = new ScatteredIds(pages, 2 * slots.length);
    for (int slot : slots) {
      if (slot != 0) {
        grown.add(idAt(slot - 1), slot - 1);
      }
    }
    slots = grown.slots;
    ranges = grown.ranges;
  }

  private int slot(long id) {
    int slot = (int) hash(id, slots.length);
    while (slots[slot] != 0 && idAt(slots[slot] - 1) != id) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private int bit(long range) {
    return (int) hash(range, Math.min(1L << 32, (long) Long.SIZE * ranges.length));
  }

  private long idAt(int position) {
    return pages.get(position >> Page.BITS).id(Page.at(position));
  }

  /** A number below a power of two. It mixes twice, as ids are often evenly spaced. */
  private static long hash(long key, long bound) {
    long mixed = key * 0x9E3779B97F4A7C15L;
    return ((mixed ^ mixed >>> 32) * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(bound - 1);
  }
}
