package dev.heapstone.storage.internal.salvage;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.storage.internal.log.Location;
import java.util.function.LongConsumer;

/** The newest intact record of each id, in pages of primitives. */
final class Versions {
  private static final int BITS = 8;
  private static final int SIZE = 1 << BITS;

  /** Three for each id: sequence, address and extent. */
  private final LongMap<long[]> pages = new LongMap<>();

  private long count;

  /** Takes a record, unless a later commit's is known. */
  void offer(long id, long sequence, long address, int extent) {
    long[] page = pages.get(id >> BITS);
    if (page == null) {
      page = new long[3 * SIZE];
      pages.put(id >> BITS, page);
    }
    int at = slot(id);
    if (sequence > page[at]) {
      count += page[at] == 0 ? 1 : 0;
      page[at] = sequence;
      page[at + 1] = address;
      page[at + 2] = extent;
    }
  }

  /** The commit of an id's record, or 0 if it has none. */
  long sequence(long id) {
    long[] page = pages.get(id >> BITS);
    return page == null ? 0 : page[slot(id)];
  }

  /** The id must have a record. */
  Location locate(long id) {
    long[] page = requireNonNull(pages.get(id >> BITS));
    Location location = new Location();
    location.address = page[slot(id) + 1];
    location.extent = (int) page[slot(id) + 2];
    return location;
  }

  void remove(long id) {
    if (sequence(id) != 0) {
      requireNonNull(pages.get(id >> BITS))[slot(id)] = 0;
      count--;
    }
  }

  long count() {
    return count;
  }

  /** Lowest first. The action may remove ids. */
  void forEachId(LongConsumer action) {
    for (long page : pages.sortedKeys()) {
      for (int i = 0; i < SIZE; i++) {
        if (sequence(page << BITS | i) != 0) {
          action.accept(page << BITS | i);
        }
      }
    }
  }

  private static int slot(long id) {
    return 3 * ((int) id & (SIZE - 1));
  }
}
