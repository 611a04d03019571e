package dev.heapstone.persistence.internal.registry;

import static dev.heapstone.persistence.internal.registry.Page.at;
import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.base.internal.collections.RunList;
import dev.heapstone.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entities that are in memory, held weakly, by id and by identity.
 *
 * <p>An entry is <em>claimed</em> while only uncommitted storers know its object, and
 * <em>stored</em> once a commit with it has succeeded or it was loaded. Everyone who meets a
 * claimed object gets the same id and writes it too. When the last claim is released, the entry
 * goes.
 *
 * <p>Entries lie in {@link Page}s by id. The identity table holds no references, which spares the
 * garbage collector: a slot is an identity hash in its high half, and in its low half the handle of
 * a page and a position in it. A slot is only a hint, checked against the entry, so a stale one is
 * harmless until {@link #sweep} drops it. One object can have several ids (a shared constant such
 * as {@code List.of()}), and one id several objects (a record's component and the copy that its
 * constructor made).
 *
 * <p>One monitor guards everything. It is the innermost lock, and no I/O or application code runs
 * under it.
 */
public final class Registry {
  private static final int SMALLEST_TABLE = 1024;
  private static final int LARGEST_TABLE = 1 << 30;
  private static final int SLOTS_AT_ONCE = 1024;

  /** Loaded objects that are not entered yet. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Arrivals(long[] ids, @Nullable Object[] objects, int count) {}

  private LongMap<Page> byNumber = new LongMap<>();
  private List<Page> byHandle = new ArrayList<>();
  private long[] table = new long[SMALLEST_TABLE];
  private int usedSlots;
  private long highestId;
  private @Nullable Arrivals arrivals;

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
    Page guessed = guess == 0 ? null : pageOrNull(guess);
    long id = guessed != null && guessed.holds(at(guess), object) ? guess : lookUp(object);
    if (id == 0) {
      makeRoom(1);
      id = ++highestId;
      mine.add(id);
      Page page = ensurePage(id);
      page.setClaims(at(id), 1);
      page.addStrongly(at(id), object);
      addSlot(slot(hash(object), page, at(id)));
      return -id;
    }
    if (mine.contains(id) || page(id).claims(at(id)) == 0) {
      return id;
    }
    mine.add(id);
    page(id).setClaims(at(id), page(id).claims(at(id)) + 1);
    return -id;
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
    for (int i = 0; i < ids.size(); i++) {
      if (i == 0 || ids.get(i) >> Page.BITS != ids.get(i - 1) >> Page.BITS) {
        weakenPage(ids.get(i));
      }
    }
  }

  private synchronized void weakenPage(long id) {
    page(id).weaken();
  }

  public synchronized void markStored(RunList ids) {
    for (int i = 0; i < ids.size(); i++) {
      long id = ids.get(i);
      page(id).setClaims(at(id), 0);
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
    makeRoom(1);
    enter(new Arrivals(new long[] {id}, new Object[] {object}, 1), 0, new long[1]);
  }

  /**
   * Enters the first {@code count} objects that are not null, or none: half a graph would later be
   * completed with duplicates.
   */
  public synchronized void registerAll(long[] ids, @Nullable Object[] objects, int count) {
    registerSoon(ids, objects, count);
    try {
      settle();
    } catch (OutOfMemoryError e) {
      arrivals = null;
      for (int i = 0; i < count; i++) {
        Page page = objects[i] == null ? null : pageOrNull(ids[i]);
        if (page != null) {
          page.remove(at(ids[i]));
        }
      }
      throw e;
    }
  }

  /**
   * Takes objects that count as entered from now on. The work is left to {@link #settle}, which
   * every look-up begins with, and until then they are held strongly.
   */
  public synchronized void registerSoon(long[] ids, @Nullable Object[] objects, int count) {
    settle();
    arrivals = new Arrivals(ids, objects, count);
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
        Object object = loaded.objects()[i];
        Page page = object == null ? null : ensurePage(loaded.ids()[i]);
        int at = at(loaded.ids()[i]);
        if (object != null && page != null && !page.holds(at, object)) {
          page.addWeakly(at, object);
          slots[count++] = slot(hash(object), page, at);
        }
      }
    } finally {
      // In a loop of their own, the processor waits for many slots at once.
      for (int i = 0; i < count; i++) {
        addSlot(slots[i]);
      }
    }
  }

  /** The object last entered under an id, if it is still in memory. */
  public synchronized @Nullable Object get(long id) {
    Page page = pageOrNull(id);
    return page == null ? null : page.get(at(id));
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
    if (arrivals != null) {
      settle();
    }
    int hash = hash(object);
    int mask = table.length - 1;
    for (int i = home(hash, mask); table[i] != 0; i = (i + 1) & mask) {
      if ((int) (table[i] >>> 32) == hash && pageOf(table[i]).holds(at(table[i]), object)) {
        return pageOf(table[i]).id(at(table[i]));
      }
    }
    return 0;
  }

  /** Reads what looking up the first {@code count} objects will read. The result means nothing. */
  public synchronized int touch(@Nullable Object[] objects, int count) {
    int[] hashes = new int[count];
    for (int i = 0; i < count; i++) {
      hashes[i] = hash(objects[i]);
    }
    long[] slots = new long[count];
    for (int i = 0; i < count; i++) {
      slots[i] = table[home(hashes[i], table.length - 1)];
    }
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += (int) (slots[i] >>> 32) == hashes[i] && pageOf(slots[i]).has(at(slots[i])) ? 1 : 0;
    }
    return sum;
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
    for (Page page : byHandle) {
      for (int at = 0; at < Page.SIZE; at++) {
        if (page.has(at) && page.claims(at) == 0) {
          ids.add(page.id(at));
        }
      }
    }
    return ids.toArray();
  }

  /**
   * Lets go of what abandoned storers have claimed, and frees what collected objects have left
   * behind, if that is at least half of the table.
   */
  public synchronized void sweep() {
    settle();
    byHandle.forEach(Page::weaken);
    int live = dropCollected();
    if (live <= usedSlots / 2) {
      rebuild(live);
    }
  }

  /** The number of pages and of table slots, which is what this costs beside the live entries. */
  synchronized long footprint() {
    return (long) byHandle.size() * Page.SIZE + table.length;
  }

  private void makeRoom(int more) {
    if (more > table.length / 4 * 3 - usedSlots) {
      grow(more);
    }
  }

  private void grow(int more) {
    int live = dropCollected();
    if (live < usedSlots) {
      rebuild((long) live + more);
      return;
    }
    // The slots keep their order, so this runs through both tables from front to back.
    long[] old = table;
    table = newTable((long) live + more);
    usedSlots = 0;
    for (long slot : old) {
      if (slot != 0) {
        addSlot(slot);
      }
    }
  }

  /** A table that is at most half full with this many entries. */
  private static long[] newTable(long entries) {
    if (entries > LARGEST_TABLE / 2) {
      throw new PersistenceException(
          "More than " + LARGEST_TABLE / 2 + " objects are in memory. Put some behind a Lazy.");
    }
    return new long[Integer.highestOneBit(Math.max((int) entries, SMALLEST_TABLE / 2) - 1) * 4];
  }

  /** Returns the number of entries that are left. */
  private int dropCollected() {
    int live = 0;
    for (Page page : byHandle) {
      live += page.dropCollected();
    }
    return live;
  }

  /** Keeps the pages and slots that have an entry, in a table with room for this many. */
  private void rebuild(long entries) {
    // All is allocated first, so that running out of memory leaves the registry whole.
    long[] newTable = newTable(entries);
    List<Page> kept = new ArrayList<>();
    LongMap<Page> keptByNumber = new LongMap<>();
    for (Page page : byHandle) {
      if (!page.isEmpty()) {
        kept.add(page);
        keptByNumber.put(page.number, page);
      }
    }
    table = newTable;
    byHandle = kept;
    byNumber = keptByNumber;
    usedSlots = 0;
    for (int handle = 0; handle < kept.size(); handle++) {
      Page page = kept.get(handle);
      page.handle = handle;
      for (int at = 0; at < Page.SIZE; at++) {
        addSlots(page, at);
      }
    }
  }

  private void addSlots(Page page, int at) {
    Object strong = page.strong(at);
    if (strong != null) {
      addSlot(slot(hash(strong), page, at));
    }
    for (Page.Entry entry = page.weak(at); entry != null; entry = entry.next()) {
      addSlot(slot(entry.hash, page, at));
    }
  }

  private Page ensurePage(long id) {
    Page page = byNumber.get(id >> Page.BITS);
    if (page == null) {
      page = new Page(id >> Page.BITS);
      page.handle = byHandle.size();
      byHandle.add(page);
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

  private Page pageOf(long slot) {
    return byHandle.get((int) slot >>> Page.BITS);
  }

  private static long slot(int hash, Page page, int at) {
    return (long) hash << 32 | (long) page.handle << Page.BITS | at;
  }

  private void addSlot(long slot) {
    int mask = table.length - 1;
    int i = home((int) (slot >>> 32), mask);
    while (table[i] != 0) {
      i = (i + 1) & mask;
    }
    table[i] = slot;
    usedSlots++;
  }

  /** Never 0, so that no slot in use is. */
  static int hash(@Nullable Object object) {
    return System.identityHashCode(object) | Integer.MIN_VALUE;
  }

  private static int home(int hash, int mask) {
    return (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(mask);
  }
}
