package dev.heapstone.base.internal.collections;

import static java.util.Objects.requireNonNull;

import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;

/**
 * A map from {@code long} to {@code int}, in which 0 stands for no value. An entry takes four bytes
 * where the keys lie close together, and at most 72 where they are scattered.
 */
public final class LongIntMap {
  private static final int BITS = 8;
  private static final PageLayout LAYOUT = new PageLayout(1 << BITS, 1);

  private final LongMap<int[]> pages = new LongMap<>();

  public int get(long key) {
    int[] page = pages.get(key >> BITS);
    int row = page == null ? -1 : LAYOUT.find(page, position(key));
    return page == null || row < 0 ? 0 : page[row];
  }

  /** Allocates nothing if the key has a value. If this throws, the map is unchanged. */
  public void put(long key, int value) {
    int[] page = pages.get(key >> BITS);
    int[] withRow = LAYOUT.withRow(page == null ? LAYOUT.emptyPage() : page, position(key));
    withRow[LAYOUT.find(withRow, position(key))] = value;
    if (withRow != page) {
      pages.put(key >> BITS, withRow);
    }
  }

  /** The keys that have a value, lowest first. It may miss those that are added meanwhile. */
  public PrimitiveIterator.OfLong keys() {
    long[] numbers = pages.sortedKeys();
    return new PrimitiveIterator.OfLong() {
      private int page = -1;
      private int[] positions = {};
      private int next;

      @Override
      public boolean hasNext() {
        while (next == positions.length && page + 1 < numbers.length) {
          positions = LAYOUT.positions(requireNonNull(pages.get(numbers[page + 1])));
          page++;
          next = 0;
        }
        return next < positions.length;
      }

      @Override
      public long nextLong() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return numbers[page] << BITS | positions[next++];
      }
    };
  }

  private static int position(long key) {
    return (int) key & ((1 << BITS) - 1);
  }
}
