package dev.heapstone.persistence.internal.registry;

import static dev.heapstone.persistence.internal.registry.Page.at;
import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.base.internal.collections.PagedArray;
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
 * objects (a record's component and the copy that its constructor made). Loaded objects can wait
 * among the {@link Arrivals}, and count as entered meanwhile.
 *
 * <p>One monitor guards everything. It is the innermost lock, and no I/O or application code runs
 * under it.
 */
public final class Registry {

  /** The ids of a page differ only in this many low bits. */
  public static final int PAGE_BITS = Page.BITS;

  /** This many searches through the arrivals take less time than entering them. */
  private static final int MOST_SEARCHES = 64;

  /** This many arrivals are entered within milliseconds. */
  private static final int FEW_ARRIVALS = 1 << 15;

  private final Pages pages = new Pages();
  private long highestId;
  private final Arrivals arrivals = new Arrivals();
  private int searches;

  /** The arrivals since there last were none. */
  private long arrived;

  public Registry(long highestId) {
    this.highestId = highestId;
  }

  /**
   * Gives objects ids if they have none, and claims those that are neither stored nor in {@code
   * mine}. A new entry holds its object strongly until {@link #weaken} or {@link #sweep}.
   *
   * @return the ids, each negated if it is a claim that was just added to {@code mine}
   */
  public long[] claim(Object[] objects, Claims mine) {
    int[] hashes = IdentityTable.hashes(objects);
    long[] ids = new long[objects.length];
    synchronized (this) {
      pages.table().fetch(hashes);
      for (int i = 0; i < ids.length; i++) {
        ids[i] = claim(objects[i], hashes[i], mine);
      }
    }
    return ids;
  }

  private long claim(Object object, int hash, Claims mine) {
    long id = lookUp(object, hash);
    if (id == 0) {
      return -enterNew(object, hash, mine);
    }
    if (mine.contains(id) || page(id).claims(at(id)) == 0) {
      return id;
    }
    mine.add(id);
    page(id).setClaims(at(id), page(id).claims(at(id)) + 1);
    return -id;
  }

  private long enterNew(Object object, int hash, Claims mine) {
    pages.makeRoom(1);
    long id = ++highestId;
    mine.add(id);
    Page page = pages.ensure(id);
    page.setClaims(at(id), 1);
    page.addStrongly(at(id), object);
    pages.table().add(IdentityTable.slot(hash, page, at(id)));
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
    Page page = pages.of(firstId);
    return page == null ? 0 : page.storedRun(at(firstId), objects, from);
  }

  /** An id that no object gets. */
  public synchronized long reserveId() {
    return ++highestId;
  }

  /** An object's id. A new one is claimed for good, so no failed store can take it away again. */
  public long reserveIdFor(Object object) {
    Claims claims = new Claims();
    long id = claim(new Object[] {object}, claims)[0];
    weaken(claims);
    return Math.abs(id);
  }

  /** Gives up all claims but the first so many. */
  public void release(Claims claims, int kept) {
    for (int i = kept; i < claims.size(); i++) {
      release(claims.ids.get(i));
    }
    claims.truncate(kept);
  }

  private synchronized void release(long id) {
    Page page = pageOrNull(id);
    int claims = page == null ? 0 : page.claims(at(id));
    if (page != null && claims > 0) {
      page.setClaims(at(id), claims - 1);
      if (claims == 1) {
        page.remove(at(id));
      }
    }
  }

  /** Lets go of the claimed objects, and of their neighbours. */
  public void weaken(Claims claims) {
    for (int i = 0; i < claims.size(); i += inPage(claims, i)) {
      weakenPage(claims.ids.get(i));
    }
  }

  private synchronized void weakenPage(long id) {
    page(id).weaken();
  }

  public synchronized void markStored(Claims claims) {
    for (int i = 0; i < claims.size(); i += inPage(claims, i)) {
      long id = claims.ids.get(i);
      page(id).clearClaims(at(id), inPage(claims, i));
    }
  }

  /** Whether nobody else has claimed or stored any of these. */
  public synchronized boolean areSole(Claims claims) {
    for (int i = 0; i < claims.size(); i += inPage(claims, i)) {
      long id = claims.ids.get(i);
      if (!page(id).hasOneClaimEach(at(id), inPage(claims, i))) {
        return false;
      }
    }
    return true;
  }

  /** How many claims from an index on count up within one page. */
  private static int inPage(Claims claims, int index) {
    return Math.min(claims.ids.runFrom(index), Page.SIZE - at(claims.ids.get(index)));
  }

  /** Whether only uncommitted storers know an id. */
  public synchronized boolean isClaimed(long id) {
    Page page = pageOrNull(id);
    return page != null && page.claims(at(id)) > 0;
  }

  /** The id of an object that is stored or in {@code mine}, else 0. */
  public synchronized long findUsable(Object object, Claims mine) {
    long id = find(object);
    return id != 0 && (page(id).claims(at(id)) == 0 || mine.contains(id)) ? id : 0;
  }

  /** Enters a loaded object. One that has this id already keeps it too. */
  public synchronized void register(long id, Object object) {
    settlePage(id >> Page.BITS);
    pages.makeRoom(1);
    Page page = pages.ensure(id);
    if (!page.holds(at(id), object)) {
      page.addWeakly(at(id), object);
      pages.table().add(IdentityTable.slot(IdentityTable.hash(object), page, at(id)));
    }
  }

  /**
   * Enters the first {@code count} objects that are not null, or none: half a graph would later be
   * completed with duplicates.
   *
   * @param soon whether they only count as entered, and are held strongly, until {@link #settle} or
   *     a look-up does the work
   */
  public synchronized void registerAll(long[] ids, PagedArray objects, int count, boolean soon) {
    arrived = arrivals.isEmpty() ? count : arrived + count;
    try {
      for (int i = 0; i < count; ) {
        i = arrive(ids, objects, i, count);
      }
      for (int i = 0; i < count && !soon; i++) {
        settlePage(ids[i] >> Page.BITS);
      }
    } catch (OutOfMemoryError e) {
      for (int i = 0; i < count; i++) {
        if (objects.get(i) != null) {
          forget(ids[i]);
        }
      }
      throw e;
    }
  }

  /** Takes objects for as long as their ids are in one page, and returns the index after them. */
  private int arrive(long[] ids, PagedArray objects, int from, int count) {
    if (objects.get(from) == null) {
      return from + 1;
    }
    long number = ids[from] >> Page.BITS;
    if (arrivals.get(ids[from]) != null) {
      settlePage(number);
    }
    @Nullable Object[] page = arrivals.ensurePage(number);
    int i = from;
    for (; i < count && ids[i] >> Page.BITS == number && page[at(ids[i])] == null; i++) {
      page[at(ids[i])] = objects.get(i);
    }
    return i;
  }

  /** Takes back the entry of an id that a load has just entered. */
  public synchronized void forget(long id) {
    arrivals.remove(id);
    Page page = pages.of(id);
    if (page != null) {
      page.remove(at(id));
    }
  }

  /** Enters the arrivals, and lets go of them. It goes a page at a time, so that stores go on. */
  public void settle() {
    for (long number : arrivingPages()) {
      settlePage(number);
    }
  }

  /** For when the application may have dropped objects, and expects the JVM to collect them. */
  public synchronized void settleIfFew() {
    try {
      if (!arrivals.isEmpty() && arrived < FEW_ARRIVALS) {
        settle();
      }
    } catch (OutOfMemoryError e) {
      // The caller's own work is done, and the background does the rest.
    }
  }

  private synchronized long[] arrivingPages() {
    searches = 0;
    return arrivals.pageNumbers();
  }

  private synchronized void settlePage(long number) {
    @Nullable Object[] objects = arrivals.page(number);
    if (objects != null) {
      pages.makeRoom(Page.SIZE);
      pages.table().enter(objects, pages.ensure(number << Page.BITS));
      arrivals.removePage(number);
    }
  }

  /** The object last entered under an id, if it is still in memory. */
  public synchronized @Nullable Object get(long id) {
    Object arrival = arrivals.get(id);
    Page page = pages.of(id);
    return arrival != null || page == null ? arrival : page.get(at(id));
  }

  /** Whether any id of the same page may have an entry. */
  public synchronized boolean hasPageOf(long id) {
    return pages.of(id) != null || arrivals.page(id >> Page.BITS) != null;
  }

  /** All objects in memory that have an id. */
  public synchronized List<Object> getAll(long id) {
    Page page = pageOrNull(id);
    return page == null ? List.of() : page.getAll(at(id));
  }

  /** Makes one of the objects that share an id a new object. */
  public synchronized void separate(long id, Object object) {
    page(id).separate(at(id), object);
  }

  /** It goes a page at a time, so that stores go on. */
  public Inventory inventory() {
    Inventory inventory = new Inventory();
    LongSet numbers = new LongSet();
    synchronized (this) {
      LongStream.of(arrivals.pageNumbers()).forEach(numbers::add);
      pages.all().forEach(page -> numbers.add(page.number));
    }
    numbers.forEach(number -> addTo(inventory, number));
    return inventory;
  }

  private synchronized void addTo(Inventory inventory, long number) {
    @Nullable Object[] arriving = arrivals.page(number);
    if (arriving != null && pages.withNumber(number) == null) {
      inventory.put(number, arriving.clone());
      return;
    }
    Page page = pageOrNull(number << Page.BITS);
    if (page != null) {
      inventory.put(number, page.storedObjects(inventory.shared));
    }
  }

  /** An object's id, or 0. */
  public synchronized long find(Object object) {
    return lookUp(object, IdentityTable.hash(object));
  }

  private long lookUp(Object object, int hash) {
    long id = pages.table().find(object, hash);
    return id == 0 && !arrivals.isEmpty() ? search(object) : id;
  }

  /** A store of a few objects need not wait until a large load is entered. */
  private long search(Object object) {
    if (++searches > MOST_SEARCHES) {
      settle();
      return find(object);
    }
    long id = arrivals.search(object);
    if (id != 0) {
      settlePage(id >> Page.BITS);
    }
    return id;
  }

  /**
   * Raises the stamp of the newest record that is committed or being written for an object in
   * memory, and returns what it was.
   */
  public synchronized long raiseStamp(long id, long stamp) {
    Page page = requireNonNull(pageOrNull(id));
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
    for (Page page : pages.all()) {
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
    List<Page> present;
    long highestBefore;
    settle();
    synchronized (this) {
      settle();
      present = List.copyOf(pages.all());
      highestBefore = highestId;
    }
    for (Page page : present) {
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
   * behind.
   */
  public synchronized void sweep() {
    pages.sweep();
  }

  synchronized long footprint() {
    return pages.footprint();
  }

  private @Nullable Page pageOrNull(long id) {
    settlePage(id >> Page.BITS);
    return pages.of(id);
  }

  /**
   * For an id that was found before. It allocates nothing, so a commit that is written cannot fail
   * here.
   */
  private Page page(long id) {
    return requireNonNull(pages.of(id));
  }
}
