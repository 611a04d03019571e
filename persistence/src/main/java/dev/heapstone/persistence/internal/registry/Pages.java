package dev.heapstone.persistence.internal.registry;

import dev.heapstone.base.internal.collections.LongMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Registry}'s pages by number, with the table that finds objects in them. Both shrink as
 * objects are collected.
 */
final class Pages {
  private LongMap<Page> byNumber = new LongMap<>();
  private IdentityTable table = new IdentityTable(new ArrayList<>(), 0);

  /** Valid until the next {@link #makeRoom} or {@link #sweep}. */
  IdentityTable table() {
    return table;
  }

  List<Page> all() {
    return table.pages;
  }

  @Nullable Page withNumber(long number) {
    return byNumber.get(number);
  }

  @Nullable Page of(long id) {
    return byNumber.get(id >> Page.BITS);
  }

  Page ensure(long id) {
    Page page = of(id);
    if (page == null) {
      page = new Page(id >> Page.BITS);
      table.addPage(page);
      byNumber.put(page.number, page);
    }
    return page;
  }

  /**
   * Lets go of all objects, and frees what collected ones have left behind, if that is at least
   * half of the table.
   */
  void sweep() {
    table.pages.forEach(Page::weaken);
    int live = dropCollected();
    if (live <= table.used() / 2) {
      rebuild(live);
    }
  }

  /**
   * The number of positions and of table slots, which is what this costs beside the live entries.
   */
  long footprint() {
    return (long) table.pages.size() * Page.SIZE + table.capacity();
  }

  void makeRoom(int more) {
    if (!table.hasRoomFor(more)) {
      grow(more);
    }
  }

  private void grow(int more) {
    int live = dropCollected();
    if (live < table.used()) {
      rebuild((long) live + more);
    } else {
      table.grow(more);
    }
  }

  /** Returns the number of entries that are left. */
  private int dropCollected() {
    int live = 0;
    for (Page page : table.pages) {
      live += page.dropCollected();
    }
    return live;
  }

  /** Keeps the pages and slots that have an entry, in a table with room for this many. */
  private void rebuild(long entries) {
    // All is allocated first, so that running out of memory leaves the registry whole.
    List<Page> kept = new ArrayList<>();
    LongMap<Page> keptByNumber = new LongMap<>();
    for (Page page : table.pages) {
      if (!page.isEmpty()) {
        kept.add(page);
        keptByNumber.put(page.number, page);
      }
    }
    table = new IdentityTable(kept, entries);
    byNumber = keptByNumber;
  }
}
