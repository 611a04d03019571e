package dev.heapstone.storage.internal.index;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.Placement;
import java.util.List;

/** The locations of all records as of one commit. Any method can throw {@link IndexDamage}. */
final class PageTable implements Placement {
  private final PageCache cache;
  private final LongMap<Page> pages = new LongMap<>();

  PageTable(PageCache cache) {
    this.cache = cache;
  }

  void add(Page page) {
    pages.put(page.number, page);
  }

  List<Page> pages() {
    return pages.values();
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
    Page page = pages.get(id >> Page.BITS);
    if (page == null || page.pins > 0) {
      int[] content = page == null ? new int[3 * Page.SIZE] : cache.slots(page).clone();
      page = new Page(id >> Page.BITS);
      cache.admit(page, content);
      add(page);
    }
    int[] slots = cache.slots(page);
    int at = Page.slot(id);
    slots[at] = Location.file(address);
    slots[at + 1] = Location.offset(address);
    slots[at + 2] = extent;
    if (page.place != null || page.packed != null) {
      page.place = null;
      page.packed = null;
    }
  }

  long[] idsBelowZero() {
    LongList ids = new LongList();
    for (Page page : pages()) {
      for (int i = 0; page.number < 0 && i < Page.SIZE; i++) {
        if (cache.slots(page)[Page.slot(i)] != 0) {
          ids.add(page.number << Page.BITS | i);
        }
      }
    }
    return ids.toArray();
  }
}
