package dev.heapstone.persistence.internal.registry;

import dev.heapstone.base.internal.collections.LongIntMap;
import dev.heapstone.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the {@link Registry}'s entries are. Each has a <em>position</em>: the handle of a {@link
 * Page}, and a place in that page.
 *
 * <p>A range of ids with many entries has a page of its own. The entries of all other ranges share
 * mixed pages, so that scattered ids cost little more than dense ones. A range that gets its page
 * late keeps its earlier entries in the mixed pages.
 *
 * <p>An entry never moves. Instead {@link #grown} and {@link #swept} may return a compacted copy,
 * which the registry then uses in place of this one. If they throw, this one is still whole.
 */
final class Pages {
  /** The position of an id that has none. */
  static final int NONE = -1;

  /** With this many entries, a range is worth a page of its own. */
  static final int DENSE = Page.SIZE / 4;

  private static final int MOST_PAGES = Integer.MAX_VALUE >> Page.BITS;

  /** By handle. */
  private final List<Page> pages = new ArrayList<>();

  /** For each range that has a page, the handle plus one. */
  private final LongIntMap handles = new LongIntMap();

  private final ScatteredIds scattered = new ScatteredIds(pages);
  private final IdentityTable table;

  /** The handle of the mixed page that is being filled. */
  private int lastMixed = NONE;

  // The range that was last looked up, as ids mostly come a range at a time.
  private long recentRange;
  private int recentHandle = NONE;

  // How many ids in a row have each been just above the one before, and the last of them.
  private int rising;
  private long lastId;

  /** With room for this many entries. */
  Pages(long entries) {
    table = new IdentityTable(pages, entries);
  }

  IdentityTable table() {
    return table;
  }

  /** A copy of the list. Its pages keep their entries even if the registry is compacted. */
  List<Page> all() {
    return List.copyOf(pages);
  }

  Page page(int position) {
    return pages.get(position >> Page.BITS);
  }

  /** The position that holds an id's entry if there is one, or {@link #NONE}. */
  int find(long id) {
    int inRange = findInRange(id);
    if (inRange != NONE && page(inRange).has(Page.at(id))) {
      return inRange;
    }
    int mixed = scattered.find(id);
    return mixed != NONE ? mixed : inRange;
  }

  private int findInRange(long id) {
    int handle = handleOf(Page.range(id));
    return handle == NONE ? NONE : handle << Page.BITS | Page.at(id);
  }

  @Nullable Page ofRange(long range) {
    int handle = handleOf(range);
    return handle == NONE ? null : pages.get(handle);
  }

  private int handleOf(long range) {
    if (range != recentRange || recentHandle == NONE) {
      recentHandle = handles.get(range) - 1;
      recentRange = range;
    }
    return recentHandle;
  }

  /** False only if the mixed pages have no entry of a range. */
  boolean mayBeScattered(long range) {
    return scattered.mayHaveRange(range);
  }

  /** False only if a range has no entry. */
  boolean mayHave(long range) {
    return ofRange(range) != null || mayBeScattered(range);
  }

  /** The position for an id. Ids that come one by one but count up get pages for their ranges. */
  int place(long id) {
    rising = id == lastId + 1 ? Math.min(DENSE, rising + 1) : 0;
    lastId = id;
    int position = find(id);
    if (position != NONE) {
      return position;
    }
    return rising == DENSE ? placeInRange(id) : placeInMixed(id);
  }

  /** The position for an id in its range's own page. No mixed page may have the id. */
  int placeInRange(long id) {
    int position = findInRange(id);
    if (position != NONE) {
      return position;
    }
    return addRange(Page.forRange(Page.range(id))) << Page.BITS | Page.at(id);
  }

  private int placeInMixed(long id) {
    if (lastMixed == NONE || pages.get(lastMixed).isFull()) {
      lastMixed = add(Page.mixed());
    }
    int position = lastMixed << Page.BITS | pages.get(lastMixed).addId(id);
    scattered.add(id, position);
    return position;
  }

  private int addRange(Page page) {
    int handle = add(page);
    handles.put(page.range(), handle + 1);
    return handle;
  }

  private int add(Page page) {
    if (pages.size() == MOST_PAGES) {
      throw new PersistenceException("Too many objects are in memory. Put some behind a Lazy.");
    }
    pages.add(page);
    return pages.size() - 1;
  }

  /** The number of positions and of table slots, which is what this costs beside the entries. */
  long footprint() {
    return (long) pages.size() * Page.SIZE + scattered.capacity() + table.capacity();
  }

  /** Returns pages whose table has room for this many more entries. */
  Pages grown(int more) {
    Census census = dropCollected();
    // Scattered entries may have become dense enough for pages of their own.
    if (census.entries < table.used() || census.isThin() || scattered.size() > table.used() / 2) {
      return compacted((long) census.entries + more);
    }
    table.grow(more);
    return this;
  }

  /**
   * Lets go of all objects. Returns pages without what collected objects have left behind, if that
   * is enough to be worth the work.
   */
  Pages swept() {
    for (Page page : pages) {
      page.weaken();
      page.dropUnusedClaims();
    }
    Census census = dropCollected();
    return census.entries <= table.used() / 2 || census.isThin() ? compacted(census.entries) : this;
  }

  /** The number of entries, and of the range pages that have too few to be worth keeping. */
  private record Census(int entries, int thinPages) {
    /** The pages at the ends of a dense run are often thin, so a few do not count. */
    boolean isThin() {
      return (thinPages - 2L) * Page.SIZE > entries;
    }
  }

  private Census dropCollected() {
    int entries = 0;
    int thinPages = 0;
    for (Page page : pages) {
      int left = page.dropCollected();
      entries += left;
      thinPages += !page.isMixed() && left < DENSE ? 1 : 0;
    }
    return new Census(entries, thinPages);
  }

  /** The same entries, each where it now belongs, with room for this many in all. */
  private Pages compacted(long entries) {
    LongIntMap counts = countByRange();
    Pages compacted = new Pages(entries);
    for (Page page : pages) {
      int count = page.count();
      if (!page.isMixed() && count >= DENSE && count == counts.get(page.range())) {
        compacted.table.addAll(compacted.addRange(page));
      } else if (count > 0) {
        compacted.copyEntries(page, counts);
      }
    }
    return compacted;
  }

  private LongIntMap countByRange() {
    LongIntMap counts = new LongIntMap();
    for (Page page : pages) {
      if (!page.isMixed()) {
        counts.put(page.range(), counts.get(page.range()) + page.count());
        continue;
      }
      for (int at = 0; at < Page.SIZE; at++) {
        if (page.has(at)) {
          long range = Page.range(page.id(at));
          counts.put(range, counts.get(range) + 1);
        }
      }
    }
    return counts;
  }

  private void copyEntries(Page from, LongIntMap counts) {
    for (int at = 0; at < Page.SIZE; at++) {
      if (from.has(at)) {
        long id = from.id(at);
        int position = counts.get(Page.range(id)) >= DENSE ? placeInRange(id) : placeInMixed(id);
        page(position).copy(Page.at(position), from, at);
        table.addEntries(position);
      }
    }
  }
}
