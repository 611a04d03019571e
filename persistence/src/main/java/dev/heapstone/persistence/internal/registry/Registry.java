package dev.heapstone.persistence.internal.registry;

import static dev.heapstone.persistence.internal.registry.Page.at;
import static dev.heapstone.persistence.internal.registry.Pages.NONE;

import dev.heapstone.base.internal.collections.LongIntMap;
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
 * <p>Entries lie in {@link Pages} by id, and an {@link IdentityTable} finds them by object. One
 * object can have several ids (a shared constant such as {@code List.of()}), and one id several
 * objects (a record's component and the copy that its constructor made). Loaded objects can wait
 * among the {@link Arrivals}, and count as entered meanwhile.
 *
 * <p>Running out of heap or stack leaves every entry whole. At worst a claim is never released,
 * which only means that its object keeps its id.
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

  private Pages pages = new Pages(0);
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
    if (mine.contains(id)) {
      return id;
    }
    int position = pages.find(id);
    Page page = pages.page(position);
    if (page.claims(at(position)) == 0) {
      return id;
    }
    page.addClaim(at(position));
    handOver(id, page, at(position), mine);
    return -id;
  }

  private long enterNew(Object object, int hash, Claims mine) {
    makeRoom(1);
    long id = ++highestId;
    int position = pages.placeInRange(id);
    Page page = pages.page(position);
    pages.table().add(hash, position);
    page.addClaimed(at(position), object);
    handOver(id, page, at(position), mine);
    return id;
  }

  /**
   * Gives a storer a claim that its entry counts already. In the other order, a failure would let
   * the storer release the claim of another.
   */
  private static void handOver(long id, Page page, int at, Claims mine) {
    int before = mine.size();
    try {
      mine.add(id);
    } catch (Error e) {
      if (mine.size() == before) {
        page.releaseClaim(at);
      }
      throw e;
    }
  }

  private void makeRoom(int more) {
    if (!pages.table().hasRoomFor(more)) {
      pages = pages.grown(more);
    }
  }

  /**
   * How many objects from an index on are stored, under the ids from {@code firstId} on. It reads
   * none of them, and may stop early where ids are scattered.
   */
  public int storedRun(@Nullable Object[] objects, int from, long firstId) {
    int end = from;
    for (int count = 1; count > 0; end += count) {
      count = storedInPage(objects, end, firstId + end - from);
    }
    return end - from;
  }

  private synchronized int storedInPage(@Nullable Object[] objects, int from, long firstId) {
    Page page = pages.ofRange(Page.range(firstId));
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

  /** Gives up all claims but the first so many. It allocates nothing. */
  public void release(Claims claims, int kept) {
    while (claims.size() > kept) {
      release(claims.removeLast());
    }
  }

  private synchronized void release(long id) {
    int position = pages.find(id);
    if (position != NONE) {
      pages.page(position).releaseClaim(at(position));
    }
  }

  /** Lets go of the claimed objects, and of their neighbours. */
  public void weaken(Claims claims) {
    for (int i = 0; i < claims.size(); ) {
      i += weakenPage(claims, i);
    }
  }

  private synchronized int weakenPage(Claims claims, int index) {
    int position = pages.find(claims.ids.get(index));
    if (position != NONE) {
      pages.page(position).weaken();
    }
    return inPage(claims, index);
  }

  /** It allocates nothing, so a commit that is written cannot run out of heap here. */
  public synchronized void markStored(Claims claims) {
    for (int i = 0, count; i < claims.size(); i += count) {
      count = inPage(claims, i);
      int position = pages.find(claims.ids.get(i));
      if (position != NONE) {
        pages.page(position).clearClaims(at(position), count);
      }
    }
  }

  /** Whether nobody else has claimed or stored any of these. */
  public synchronized boolean areSole(Claims claims) {
    for (int i = 0, count; i < claims.size(); i += count) {
      count = inPage(claims, i);
      int position = pages.find(claims.ids.get(i));
      if (position == NONE || !pages.page(position).hasOneClaimEach(at(position), count)) {
        return false;
      }
    }
    return true;
  }

  /** How many claims from an index on are known to lie side by side in one page. */
  private int inPage(Claims claims, int index) {
    long id = claims.ids.get(index);
    return pages.mayBeScattered(Page.range(id))
        ? 1
        : Math.min(claims.ids.runFrom(index), Page.SIZE - at(id));
  }

  /** Whether only uncommitted storers know an id. */
  public synchronized boolean isClaimed(long id) {
    int position = pages.find(id);
    return position != NONE && pages.page(position).claims(at(position)) > 0;
  }

  /** The id of an object that is stored or in {@code mine}, else 0. */
  public synchronized long findUsable(Object object, Claims mine) {
    long id = find(object);
    return id != 0 && (!isClaimed(id) || mine.contains(id)) ? id : 0;
  }

  /** Enters a loaded object. One that has this id already keeps it too. */
  public synchronized void register(long id, Object object) {
    settlePage(Page.range(id));
    enter(id, object);
  }

  private void enter(long id, Object object) {
    makeRoom(1);
    int position = pages.place(id);
    Page page = pages.page(position);
    if (!page.holds(at(position), object)) {
      pages.table().add(IdentityTable.hash(object), position);
      page.addWeakly(at(position), object);
    }
  }

  /**
   * Enters the first {@code count} objects that are not null, or none: half a graph would later be
   * completed with duplicates.
   *
   * @param soon whether those with dense ids only count as entered, and are held strongly, until
   *     {@link #settle} or a look-up does the work
   */
  public synchronized void registerAll(long[] ids, PagedArray objects, int count, boolean soon) {
    arrived = arrivals.isEmpty() ? count : arrived + count;
    LongIntMap counts = countByRange(ids, count);
    try {
      for (int i = 0; i < count; ) {
        i = arrive(ids, objects, i, count, counts);
      }
      for (int i = 0; i < count && !soon; i++) {
        settlePage(Page.range(ids[i]));
      }
    } catch (Error e) {
      for (int i = 0; i < count; i++) {
        if (objects.get(i) != null) {
          forget(ids[i]);
        }
      }
      throw e;
    }
  }

  private static LongIntMap countByRange(long[] ids, int count) {
    LongIntMap counts = new LongIntMap();
    for (int start = 0, end = 0; start < count; start = end) {
      long range = Page.range(ids[start]);
      while (end < count && Page.range(ids[end]) == range) {
        end++;
      }
      counts.put(range, counts.get(range) + end - start);
    }
    return counts;
  }

  /**
   * Takes objects for as long as their ids are in one range, and returns the index after them. An
   * object with few neighbours is entered at once, as a page of arrivals would be mostly empty.
   */
  private int arrive(long[] ids, PagedArray objects, int from, int count, LongIntMap counts) {
    Object first = objects.get(from);
    if (first == null) {
      return from + 1;
    }
    long range = Page.range(ids[from]);
    if (counts.get(range) < Pages.DENSE && arrivals.page(range) == null) {
      enter(ids[from], first);
      return from + 1;
    }
    if (arrivals.get(ids[from]) != null) {
      settlePage(range);
    }
    @Nullable Object[] page = arrivals.ensurePage(range);
    int i = from;
    for (; i < count && Page.range(ids[i]) == range && page[at(ids[i])] == null; i++) {
      page[at(ids[i])] = objects.get(i);
    }
    return i;
  }

  /** Takes back the entry of an id that a load has just entered. */
  public synchronized void forget(long id) {
    arrivals.remove(id);
    int position = pages.find(id);
    if (position != NONE) {
      pages.page(position).remove(at(position));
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

  private synchronized void settlePage(long range) {
    @Nullable Object[] objects = arrivals.page(range);
    if (objects == null) {
      return;
    }
    makeRoom(Page.SIZE);
    int start = pages.placeInRange(range << Page.BITS);
    if (pages.mayBeScattered(range)) {
      // An id that has a place in a mixed page must keep it.
      for (int at = 0; at < objects.length; at++) {
        Object object = objects[at];
        if (object != null) {
          enter(range << Page.BITS | at, object);
        }
      }
    } else {
      pages.table().enter(objects, start);
    }
    arrivals.removePage(range);
  }

  /** The object last entered under an id, if it is still in memory. */
  public synchronized @Nullable Object get(long id) {
    Object arrival = arrivals.get(id);
    int position = arrival == null ? pages.find(id) : NONE;
    return position == NONE ? arrival : pages.page(position).get(at(position));
  }

  /** Whether any id of the same page may have an entry. */
  public synchronized boolean hasPageOf(long id) {
    return pages.mayHave(Page.range(id)) || arrivals.page(Page.range(id)) != null;
  }

  /** All objects in memory that have an id. */
  public synchronized List<Object> getAll(long id) {
    int position = settledPosition(id);
    return position == NONE ? List.of() : pages.page(position).getAll(at(position));
  }

  /** Makes one of the objects that share an id a new object. */
  public synchronized void separate(long id, Object object) {
    int position = settledPosition(id);
    if (position != NONE) {
      pages.page(position).separate(at(position), object);
    }
  }

  /** It goes a page at a time, so that stores go on. */
  public Inventory inventory() {
    Inventory inventory = new Inventory();
    for (long range : arrivingPages()) {
      addArrivalsTo(inventory, range);
    }
    for (Page page : allPages()) {
      synchronized (this) {
        inventory.add(page);
      }
    }
    return inventory;
  }

  private synchronized void addArrivalsTo(Inventory inventory, long range) {
    @Nullable Object[] arriving = arrivals.page(range);
    if (arriving != null && !pages.mayHave(range)) {
      inventory.addRange(range, arriving.clone());
    } else {
      settlePage(range);
    }
  }

  private synchronized List<Page> allPages() {
    return pages.all();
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
      settlePage(Page.range(id));
    }
    return id;
  }

  /**
   * Raises the stamp of the newest record that is committed or being written for an object in
   * memory, and returns what it was. If this throws, the stamp is unchanged.
   */
  public synchronized long raiseStamp(long id, long stamp) {
    int position = settledPosition(id);
    if (position == NONE) {
      // The object has lost its id, and no other has it.
      position = pages.place(id);
    }
    Page page = pages.page(position);
    long before = page.stamp(at(position));
    page.setStamp(at(position), Math.max(before, stamp));
    return before;
  }

  /** Puts back what {@link #raiseStamp} has returned. It allocates nothing. */
  public synchronized void setStamp(long id, long stamp) {
    int position = pages.find(id);
    // An entry that was removed meanwhile has lost its stamp.
    if (position != NONE && pages.page(position).stamp(at(position)) != 0) {
      pages.page(position).setStamp(at(position), stamp);
    }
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
      present = pages.all();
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
    pages = pages.swept();
  }

  synchronized long footprint() {
    return pages.footprint();
  }

  private int settledPosition(long id) {
    settlePage(Page.range(id));
    return pages.find(id);
  }
}
