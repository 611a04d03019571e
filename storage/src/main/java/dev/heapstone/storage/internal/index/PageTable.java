package dev.heapstone.storage.internal.index;

import static dev.heapstone.storage.internal.index.Page.LAYOUT;
import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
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
    int at = LAYOUT.find(slots, Page.position(id));
    if (at < 0) {
      return false;
    }
    location.address = Location.address(slots[at], slots[at + 1]);
    location.extent = slots[at + 2];
    return slots[at] != 0;
  }

  @Override
  public void put(long id, long address, int extent) {
    Page page = pageToChange(id);
    int[] slots = LAYOUT.withRow(cache.slots(page), Page.position(id));
    if (slots != page.slots) {
      cache.setSlots(page, slots);
    }
    int at = LAYOUT.find(slots, Page.position(id));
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
    long[] ids = idsIn(number);
    int left = ids.length;
    for (long id : ids) {
      if (freed.ceiling(id) == id) {
        int[] slots = cache.slots(pageToChange(id));
        clear(slots, LAYOUT.find(slots, Page.position(id)));
        left--;
      }
    }
    Page page = requireNonNull(pages.get(number));
    if (left == 0) {
      pages.remove(number);
      cache.retire(page);
    } else if (left < ids.length) {
      cache.setSlots(page, LAYOUT.trimmed(cache.slots(page)));
    }
  }

  private void clear(int[] slots, int at) {
    if (slots[at] != 0) {
      usage.add(slots[at], -1, -Location.length(slots[at + 2]));
      slots[at] = 0;
    }
  }

  /** An unpacked page that no snapshot has, and that has no packed form to go out of date. */
  private Page pageToChange(long id) {
    Page page = pages.get(id >> Page.BITS);
    if (page == null) {
      page = addPage(id, LAYOUT.newPage(continuesFullPage(id) ? Page.SIZE : 1));
    } else if (page.pins > 0) {
      Page pinned = page;
      page = addPage(id, cache.slots(pinned).clone());
      cache.retire(pinned);
    }
    if (page.place != null || page.packed != null) {
      cache.slots(page);
      page.place = null;
      page.packed = null;
    }
    return page;
  }

  /** Whether ids are counting up from one page into the next, which will then fill up too. */
  private boolean continuesFullPage(long id) {
    Page before = pages.get((id - 1) >> Page.BITS);
    return before != null
        && before.slots != null
        && LAYOUT.isFull(before.slots)
        && before.slots[LAYOUT.find(before.slots, Page.position(id - 1))] != 0;
  }

  private Page addPage(long id, int[] slots) {
    Page page = new Page(id >> Page.BITS);
    cache.setSlots(page, slots);
    add(page);
    return page;
  }

  long[] idsIn(long number) {
    Page page = pages.get(number);
    int[] positions = LAYOUT.positions(page == null ? LAYOUT.emptyPage() : cache.slots(page));
    long[] ids = new long[positions.length];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = number << Page.BITS | positions[i];
    }
    return ids;
  }
}
