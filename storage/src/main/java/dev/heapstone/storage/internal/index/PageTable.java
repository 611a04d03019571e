package dev.heapstone.storage.internal.index;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.Placement;
import java.util.ArrayList;
import java.util.List;

/** The locations of all records as of one commit. Any method can throw {@link IndexDamage}. */
final class PageTable implements Placement {
  final Usage usage = new Usage();
  private final PageCache cache;
  private final LongMap<Page> pages = new LongMap<>();

  PageTable(PageCache cache) {
    this.cache = cache;
  }

  void add(Page page) {
    pages.put(page.number, page);
  }

  /** Lowest first. */
  List<Page> pages() {
    List<Page> sorted = new ArrayList<>(pages.size());
    for (long number : pageNumbers()) {
      sorted.add(requireNonNull(pages.get(number)));
    }
    return sorted;
  }

  long[] pageNumbers() {
    return pages.sortedKeys();
  }

  boolean locate(long id, Location location) {
    Page page = pages.get(id >> Page.BITS);
    if (page == null) {
      return false;
    }
    int[] slots = cache.slots(page);
    int at = Page.slot(id);
    location.address = Location.address(slots[at], slots[at + 1]);
    location.extent = slots[at + 2];
    return slots[at] != 0;
  }

  @Override
  public void put(long id, long address, int extent) {
    int[] slots = slotsToChange(id >> Page.BITS);
    int at = Page.slot(id);
    usage.add(Location.file(address), 1, Location.length(extent));
    clear(slots, at);
    slots[at] = Location.file(address);
    slots[at + 1] = Location.offset(address);
    slots[at + 2] = extent;
  }

  /** Removes the records of these {@link IdRanges}, and the pages that have no other. */
  void free(ByteSource ranges) {
    IdRanges.Cursor freed = new IdRanges.Cursor(ranges);
    for (long number : pageNumbers()) {
      if (freed.ceiling(number << Page.BITS) >> Page.BITS == number) {
        free(number, freed);
      }
    }
  }

  private void free(long number, IdRanges.Cursor freed) {
    boolean isLeft = false;
    for (long id : idsIn(number)) {
      if (freed.ceiling(id) == id) {
        clear(slotsToChange(number), Page.slot(id));
      } else {
        isLeft = true;
      }
    }
    if (!isLeft) {
      pages.remove(number);
    }
  }

  private void clear(int[] slots, int at) {
    if (slots[at] != 0) {
      usage.add(slots[at], -1, -Location.length(slots[at + 2]));
      slots[at] = 0;
    }
  }

  private int[] slotsToChange(long number) {
    Page page = pages.get(number);
    if (page == null || page.pins > 0) {
      int[] content = page == null ? new int[3 * Page.SIZE] : cache.slots(page).clone();
      page = new Page(number);
      cache.admit(page, content);
      add(page);
    }
    int[] slots = cache.slots(page);
    if (page.place != null || page.packed != null) {
      page.place = null;
      page.packed = null;
    }
    return slots;
  }

  long[] idsIn(long number) {
    LongList ids = new LongList();
    Page page = pages.get(number);
    if (page != null) {
      int[] slots = cache.slots(page);
      for (int i = 0; i < Page.SIZE; i++) {
        if (slots[Page.slot(i)] != 0) {
          ids.add(number << Page.BITS | i);
        }
      }
    }
    return ids.toArray();
  }
}
