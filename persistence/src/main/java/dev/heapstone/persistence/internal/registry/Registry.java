package dev.heapstone.persistence.internal.registry;

import static dev.heapstone.persistence.internal.registry.Page.at;
import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.base.internal.collections.PagedArray;
import dev.heapstone.base.internal.collections.RunList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The entities that are in memory, held weakly, by id and by identity.
 *
 * <p>An entry is <em>claimed</em> while only uncommitted storers know its object, and
 * <em>stored</em> once a commit with it has succeeded or it was loaded. Everyone who meets a
 * claimed object gets the same id and writes it too. When the last claim is released, the entry
 * goes.
 *
 * <p>Entries lie in {@link Page}s by id, and an {@link IdentityTable} finds them by object. One
 * object can have several ids (a shared constant such as {@code List.of()}), and one id several
 * objects (a record's component and the copy that its constructor made).
 *
 * <p>One monitor guards everything. It is the innermost lock, and no I/O or application code runs
 * under it.
 */
public final class Registry {

  /** The ids of a page differ only in this many low bits. */
  public static final int PAGE_BITS = Page.BITS;

  private static final int SLOTS_AT_ONCE = 1024;

  /** This many searches through the arrivals take less time than entering them. */
  private static final int MOST_SEARCHES = 64;

  /** Loaded objects that are not entered yet. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Arrivals(long[] ids, PagedArray objects, int count) {}

  private LongMap<Page> byNumber = new LongMap<>();
  private IdentityTable table = new IdentityTable(new ArrayList<>(), 0);
  private long highestId;
  private @Nullable Arrivals arrivals;
  private int searches;

  public Registry(long highestId) {
    this.highestId = highestId;
  }

  /**
   * Gives an object an id if it has none, and claims it unless it is stored or in {@code mine}. A
   * new entry holds its object strongly until {@link #weaken} or {@link #sweep}.
   *
   * @param guess an id to try first, or 0
   * @param mine the ids that the caller has claimed; a new claim is added
   * @return the id, negated if this call made a claim
   */
  public synchronized long claim(Object object, long guess, LongSet mine) {
    Page guessed = guess == 0 ? null : byNumber.get(guess >> Page.BITS);
    long id = guessed != null && guessed.holds(at(guess), object) ? guess : lookUp(object);
    if (id == 0) {
      return -enterNew(object, mine);
    }
    if (mine.contains(id) || page(id).claims(at(id)) == 0) {
      return id;
    }
    mine.add(id);
    page(id).setClaims(at(id), page(id).claims(at(id)) + 1);
    return -id;
  }

  private long enterNew(Object object, LongSet mine) {
    makeRoom(1);
    long id = ++highestId;
    mine.add(id);
    Page page = ensurePage(id);
    page.setClaims(at(id), 1);
    page.addStrongly(at(id), object);
    table.add(IdentityTable.slot(IdentityTable.hash(object), page, at(id)));
    return id;
  }

  /**
   * How many objects from an index on are stored, under the ids from {@code firstId} on. It reads
   * none of them.
   */
  public int storedRun(@Nullable Object[] objects, int from, long firstId) {
    int end = from;
    for (int count = 1; count > 0; end += count) {
      count = storedInPage(objects, end, firstId + end - from);
    }
    return end - from;
  }

  private synchronized int storedInPage(@Nullable Object[] objects, int from, long firstId) {
    Page page = byNumber.get(firstId >> Page.BITS);
    return page == null ? 0 : page.storedRun(at(firstId), objects, from);
  }

  /** An id that no object gets. */
  public synchronized long reserveId() {
    return ++highestId;
  }

  /** Gives up a claim. */
  public synchronized void release(long id) {
    Page page = pageOrNull(id);
    int claims = page == null ? 0 : page.claims(at(id));
    if (page != null && claims > 0) {
      page.setClaims(at(id), claims - 1);
      if (claims == 1) {
        page.remove(at(id));
      }
    }
  }

  /** Lets go of the objects with these ids, and of their neighbours. */
  public void weaken(RunList ids) {
    for (int i = 0; i < ids.size(); ) {
      long id = ids.get(i);
      weakenPage(id);
      i += Math.min(ids.runFrom(i), Page.SIZE - at(id));
    }
  }

  private synchronized void weakenPage(long id) {
    page(id).weaken();
  }

  public synchronized void markStored(RunList ids) {
    for (int i = 0; i < ids.size(); ) {
      long id = ids.get(i);
      int count = Math.min(ids.runFrom(i), Page.SIZE - at(id));
      page(id).clearClaims(at(id), count);
      i += count;
    }
  }

  /** Whether only uncommitted storers know an id. */
  public synchronized boolean isClaimed(long id) {
    Page page = pageOrNull(id);
    return page != null && page.claims(at(id)) > 0;
  }

  /** The id of an object that is stored or in {@code mine}, else 0. */
  public synchronized long findUsable(Object object, LongSet mine) {
    long id = lookUp(object);
    return id != 0 && (page(id).claims(at(id)) == 0 || mine.contains(id)) ? id : 0;
  }

  /** Enters a loaded object. One that has this id already keeps it too. */
  public synchronized void register(long id, Object object) {
    settle();
    enter(id, object);
  }

  private void enter(long id, Object object) {
    makeRoom(1);
    Page page = ensurePage(id);
    if (!page.holds(at(id), object)) {
      page.addWeakly(at(id), object);
      table.add(IdentityTable.slot(IdentityTable.hash(object), page, at(id)));
    }
  }

  /**
   * Enters the first {@code count} objects that are not null, or none: half a graph would later be
   * completed with duplicates.
   */
  public synchronized void registerAll(long[] ids, PagedArray objects, int count) {
    registerSoon(ids, objects, count);
    try {
      settle();
    } catch (OutOfMemoryError e) {
      arrivals = null;
      for (int i = 0; i < count; i++) {
        Page page = objects.get(i) == null ? null : pageOrNull(ids[i]);
        if (page != null) {
          page.remove(at(ids[i]));
        }
      }
      throw e;
    }
  }

  /**
   * Takes objects that count as entered from now on. They are held strongly until {@link #settle}
   * does the work: in the background, or for a look-up that needs it.
   */
  public synchronized void registerSoon(long[] ids, PagedArray objects, int count) {
    settle();
    arrivals = new Arrivals(ids, objects, count);
    searches = 0;
  }

  /** Enters the objects of the last {@link #registerSoon}, and lets go of them. */
  public synchronized void settle() {
    if (arrivals != null) {
      makeRoom(arrivals.count());
      long[] slots = new long[Math.min(SLOTS_AT_ONCE, arrivals.count())];
      for (int start = 0; start < arrivals.count(); start += slots.length) {
        enter(arrivals, start, slots);
      }
      arrivals = null;
    }
  }

  private void enter(Arrivals loaded, int start, long[] slots) {
    int count = 0;
    try {
      for (int i = start; i < Math.min(start + slots.length, loaded.count()); i++) {
        Object object = loaded.objects().get(i);
        if (object == null) {
          continue;
        }
        Page page = ensurePage(loaded.ids()[i]);
        int at = at(loaded.ids()[i]);
        if (!page.holds(at, object)) {
          page.addWeakly(at, object);
          slots[count++] = IdentityTable.slot(IdentityTable.hash(object), page, at);
        }
      }
    } finally {
      // In a loop of their own, the processor waits for many slots at once.
      for (int i = 0; i < count; i++) {
        table.add(slots[i]);
      }
    }
  }

  /** The object last entered under an id, if it is still in memory. */
  public synchronized @Nullable Object get(long id) {
    Page page = pageOrNull(id);
    return page == null ? null : page.get(at(id));
  }

  /** Whether any id of the same page may have an entry. */
  public synchronized boolean hasPageOf(long id) {
    return pageOrNull(id) != null;
  }

  /** All objects in memory that have an id. */
  public synchronized List<Object> getAll(long id) {
    Page page = pageOrNull(id);
    return page == null ? List.of() : page.getAll(at(id));
  }

  /** An object's id, or 0. */
  public synchronized long find(Object object) {
    return lookUp(object);
  }

  private long lookUp(Object object) {
    long id = table.find(object);
    return id == 0 && arrivals != null ? search(arrivals, object) : id;
  }

  /** A store of a few objects need not wait until a large load is entered. */
  private long search(Arrivals loaded, Object object) {
    if (++searches > MOST_SEARCHES) {
      settle();
      return table.find(object);
    }
    int i = loaded.objects().indexOf(object);
    if (i < 0) {
      return 0;
    }
    enter(loaded.ids()[i], object);
    return loaded.ids()[i];
  }

  /** Reads what looking up the first {@code count} objects will read. The result means nothing. */
  public synchronized int touch(@Nullable Object[] objects, int count) {
    return table.touch(objects, count);
  }

  /**
   * Raises the stamp of the newest record that is committed or being written for an object in
   * memory, and returns what it was.
   */
  public synchronized long raiseStamp(long id, long stamp) {
    Page page = page(id);
    long before = page.stamp(at(id));
    page.setStamp(at(id), Math.max(before, stamp));
    return before;
  }

  public synchronized void setStamp(long id, long stamp) {
    page(id).setStamp(at(id), stamp);
  }

  /** The ids of the stored entries. Some of their objects may be gone. */
  public synchronized long[] storedIds() {
    settle();
    LongList ids = new LongList();
    for (Page page : table.pages) {
      for (int at = 0; at < Page.SIZE; at++) {
        if (page.has(at) && page.claims(at) == 0) {
          ids.add(page.id(at));
        }
      }
    }
    return ids.toArray();
  }

  /**
   * Adds the ids of the objects in memory, claimed or stored, and returns the highest ever given.
   * It goes a page at a time, so that stores go on. It adds all ids that they give out, and may
   * miss those loaded meanwhile.
   */
  public long addIdsTo(LongSet ids) {
    List<Page> pages;
    long highestBefore;
    synchronized (this) {
      settle();
      pages = List.copyOf(table.pages);
      highestBefore = highestId;
    }
    for (Page page : pages) {
      addIdsTo(ids, page);
    }
    synchronized (this) {
      LongStream.rangeClosed(highestBefore + 1, highestId).forEach(ids::add);
      return highestId;
    }
  }

  private synchronized void addIdsTo(LongSet ids, Page page) {
    page.dropCollected();
    for (int at = 0; at < Page.SIZE; at++) {
      if (page.has(at)) {
        ids.add(page.id(at));
      }
    }
  }

  /**
   * Lets go of what abandoned storers have claimed, and frees what collected objects have left
   * behind, if that is at least half of the table.
   */
  public synchronized void sweep() {
    settle();
    table.pages.forEach(Page::weaken);
    int live = dropCollected();
    if (live <= table.used() / 2) {
      rebuild(live);
    }
  }

  /** The number of pages and of table slots, which is what this costs beside the live entries. */
  synchronized long footprint() {
    return (long) table.pages.size() * Page.SIZE + table.capacity();
  }

  private void makeRoom(int more) {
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

  private Page ensurePage(long id) {
    Page page = byNumber.get(id >> Page.BITS);
    if (page == null) {
      page = new Page(id >> Page.BITS);
      table.addPage(page);
      byNumber.put(page.number, page);
    }
    return page;
  }

  private @Nullable Page pageOrNull(long id) {
    if (arrivals != null) {
      settle();
    }
    return byNumber.get(id >> Page.BITS);
  }

  /**
   * For an id that was found before. It allocates nothing, so a commit that is written cannot fail
   * here.
   */
  private Page page(long id) {
    return requireNonNull(byNumber.get(id >> Page.BITS));
  }
}
