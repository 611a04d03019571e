package dev.heapstone.storage.internal.salvage;

import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.PageLayout;
import dev.heapstone.storage.internal.log.Location;
import java.util.function.LongConsumer;

/** The newest intact record of each id, in pages of primitives. */
final class Versions {
  private static final int BITS = 8;

  // An id's row. Each long takes two ints.
  private static final int PRESENT = 0;
  private static final int SEQUENCE = 1;
  private static final int ADDRESS = 3;
  private static final int EXTENT = 5;
  private static final PageLayout LAYOUT = new PageLayout(1 << BITS, 6);

  private final LongMap<int[]> pages = new LongMap<>();

  private long count;

  /** Takes a record, unless a later commit's is known. */
  void offer(long id, long sequence, long address, int extent) {
    if (sequence > sequence(id)) {
      int[] page = LAYOUT.withRow(page(id), position(id));
      pages.put(id >> BITS, page);
      int row = LAYOUT.find(page, position(id));
      count += page[row + PRESENT] == 0 ? 1 : 0;
      page[row + PRESENT] = 1;
      setLong(page, row + SEQUENCE, sequence);
      setLong(page, row + ADDRESS, address);
      page[row + EXTENT] = extent;
    }
  }

  /** The commit of an id's record, or 0 if it has none. */
  long sequence(long id) {
    int[] page = page(id);
    int row = LAYOUT.find(page, position(id));
    return row < 0 || page[row + PRESENT] == 0 ? 0 : getLong(page, row + SEQUENCE);
  }

  /** The id must have a record. */
  Location locate(long id) {
    int[] page = page(id);
    int row = LAYOUT.find(page, position(id));
    Location location = new Location();
    location.address = getLong(page, row + ADDRESS);
    location.extent = page[row + EXTENT];
    return location;
  }

  void remove(long id) {
    if (sequence(id) != 0) {
      int[] page = page(id);
      page[LAYOUT.find(page, position(id)) + PRESENT] = 0;
      count--;
    }
  }

  long count() {
    return count;
  }

  /** Lowest first. The action may remove ids. */
  void forEachId(LongConsumer action) {
    for (long number : pages.sortedKeys()) {
      for (int position : LAYOUT.positions(page(number << BITS))) {
        if (sequence(number << BITS | position) != 0) {
          action.accept(number << BITS | position);
        }
      }
    }
  }

  private int[] page(long id) {
    int[] page = pages.get(id >> BITS);
    return page == null ? LAYOUT.emptyPage() : page;
  }

  private static int position(long id) {
    return (int) id & (LAYOUT.size() - 1);
  }

  private static long getLong(int[] page, int at) {
    return (long) page[at] << 32 | Integer.toUnsignedLong(page[at + 1]);
  }

  private static void setLong(int[] page, int at, long value) {
    page[at] = (int) (value >> 32);
    page[at + 1] = (int) value;
  }
}
