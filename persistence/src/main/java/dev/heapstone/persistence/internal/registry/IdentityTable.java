package dev.heapstone.persistence.internal.registry;

import dev.heapstone.persistence.PersistenceException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds an object's entry among {@link Page}s. It holds no references to objects, which spares the
 * garbage collector: a slot is an identity hash in its high half, and in its low half the entry's
 * position. A slot is only a hint, checked against the entry, so a stale one is harmless. That is
 * why a slot is added before its entry: a failure in between does no harm.
 */
final class IdentityTable {
  private static final int SMALLEST = 1024;
  private static final int BEYOND_CACHE = 1 << 16;
  private static final int LARGEST = 1 << 30;

  /** By handle. */
  private final List<Page> pages;

  private long[] slots;
  private int used;

  /** Keeps the compiler from dropping the reads of {@link #fetch}. */
  long fetched;

  /** An empty table with room for this many entries. */
  IdentityTable(List<Page> pages, long entries) {
    this.pages = pages;
    slots = newSlots(entries);
  }

  /** Adds the slots for the page with a handle. There must be room. */
  void addAll(int handle) {
    for (int at = 0; at < Page.SIZE; at++) {
      addEntries(handle << Page.BITS | at);
    }
  }

  /** Adds a slot for each object at a position. There must be room. */
  void addEntries(int position) {
    Page page = pageOf(position);
    Object strong = page.strong(Page.at(position));
    if (strong != null) {
      add(hash(strong), position);
    }
    for (Page.Entry entry = page.weak(Page.at(position)); entry != null; entry = entry.next()) {
      add(entry.hash, position);
    }
  }

  /** Slots that are at most half full with this many entries. */
  private static long[] newSlots(long entries) {
    if (entries > LARGEST / 2) {
      throw new PersistenceException(
          "More than " + LARGEST / 2 + " objects are in memory. Put some behind a Lazy.");
    }
    return new long[Integer.highestOneBit(Math.max((int) entries, SMALLEST / 2) - 1) * 4];
  }

  int capacity() {
    return slots.length;
  }

  /** The slots in use, stale ones included. */
  int used() {
    return used;
  }

  boolean hasRoomFor(int more) {
    return more <= slots.length / 4 * 3 - used;
  }

  /** The slots keep their order, so this runs through both arrays from front to back. */
  void grow(int more) {
    long[] grown = newSlots((long) used + more);
    for (long slot : slots) {
      if (slot != 0) {
        put(grown, slot);
      }
    }
    slots = grown;
  }

  /** There must be room. */
  void add(int hash, int position) {
    put(slots, (long) hash << 32 | position);
    used++;
  }

  private static void put(long[] slots, long slot) {
    int mask = slots.length - 1;
    int i = home((int) (slot >>> 32), mask);
    while (slots[i] != 0) {
      i = (i + 1) & mask;
    }
    slots[i] = slot;
  }

  /**
   * Enters the objects that are not null, weakly, into the page that starts at a position. There
   * must be room.
   */
  void enter(@Nullable Object[] objects, int start) {
    Page page = pageOf(start);
    int[] hashes = new int[objects.length];
    for (int at = 0; at < objects.length; at++) {
      Object object = objects[at];
      hashes[at] = object == null || page.holds(at, object) ? 0 : hash(object);
    }
    // In a loop of their own, the processor waits for many slots at once.
    for (int at = 0; at < objects.length; at++) {
      if (hashes[at] != 0) {
        add(hashes[at], start + at);
      }
    }
    for (int at = 0; at < objects.length; at++) {
      Object object = objects[at];
      if (object != null && hashes[at] != 0) {
        page.addWeakly(at, object);
      }
    }
  }

  /** An object's id, or 0. */
  long find(Object object, int hash) {
    int mask = slots.length - 1;
    for (int i = home(hash, mask); slots[i] != 0; i = (i + 1) & mask) {
      if ((int) (slots[i] >>> 32) == hash && pageOf(slots[i]).holds(Page.at(slots[i]), object)) {
        return pageOf(slots[i]).id(Page.at(slots[i]));
      }
    }
    return 0;
  }

  /**
   * Brings what finding these will read into the processor's cache. In such short loops it waits
   * for many reads at once.
   */
  void fetch(int[] hashes) {
    if (slots.length >= BEYOND_CACHE) {
      fetched += fetchSlots(hashes);
      fetched += fetchEntries(hashes);
    }
  }

  private long fetchSlots(int[] hashes) {
    long sum = 0;
    for (int hash : hashes) {
      sum += slots[home(hash, slots.length - 1)];
    }
    return sum;
  }

  private long fetchEntries(int[] hashes) {
    long sum = 0;
    for (int hash : hashes) {
      long slot = slots[home(hash, slots.length - 1)];
      sum += (int) (slot >>> 32) == hash && pageOf(slot).has(Page.at(slot)) ? 1 : 0;
    }
    return sum;
  }

  static int[] hashes(Object[] objects) {
    int[] hashes = new int[objects.length];
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = hash(objects[i]);
    }
    return hashes;
  }

  private Page pageOf(long slot) {
    return pages.get((int) slot >>> Page.BITS);
  }

  /** Never 0, so that no slot in use is. */
  static int hash(@Nullable Object object) {
    return System.identityHashCode(object) | Integer.MIN_VALUE;
  }

  private static int home(int hash, int mask) {
    return (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(mask);
  }
}
