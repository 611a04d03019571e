package dev.heapstone.persistence.internal.registry;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.PersistenceException;
import java.lang.ref.WeakReference;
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
 * <p>Entries lie in pages by id. The identity table holds no references, which spares the garbage
 * collector: a slot is an identity hash in its high half, and in its low half the handle of a page
 * and a position in it. A slot is only a hint, checked against the entry, so a stale one is
 * harmless until {@link #sweep} drops it. One object can have several ids (a shared constant such
 * as {@code List.of()}), and one id several objects (a record's component and the copy that its
 * constructor made).
 *
 * <p>One monitor guards everything. It is the innermost lock, and no I/O or application code runs
 * under it.
 */
public final class Registry {
  private static final int PAGE_BITS = 8;
  private static final int PAGE_SIZE = 1 << PAGE_BITS;
  private static final int SMALLEST_TABLE = 1024;
  private static final int LARGEST_TABLE = 1 << 30;

  private static final long[] NO_STAMPS = new long[PAGE_SIZE];
  private static final int[] NO_CLAIMS = new int[PAGE_SIZE];

  private static class Entry extends WeakReference<Object> {
    final int hash;

    Entry(Object object, int hash) {
      super(object);
      this.hash = hash;
    }

    @Nullable Entry next() {
      return null;
    }
  }

  /** A further object for an id. Few entries need the field. */
  private static final class Alias extends Entry {
    private final Entry next;

    Alias(Object object, int hash, Entry next) {
      super(object, hash);
      this.next = next;
    }

    @Override
    Entry next() {
      return next;
    }
  }

  private static final class Page {
    final long number;
    final @Nullable Entry[] entries = new Entry[PAGE_SIZE];

    // Both stay shared until the first store, as most pages are only loaded.
    long[] stamps = NO_STAMPS;

    /** How many storers have claimed each entry; 0 for a stored one. */
    int[] claims = NO_CLAIMS;

    int handle;

    Page(long number) {
      this.number = number;
    }

    int[] ownClaims() {
      return claims == NO_CLAIMS ? claims = new int[PAGE_SIZE] : claims;
    }

    long[] ownStamps() {
      return stamps == NO_STAMPS ? stamps = new long[PAGE_SIZE] : stamps;
    }

    void removeFirst(int at) {
      entries[at] = requireNonNull(entries[at]).next();
    }
  }

  private LongMap<Page> byNumber = new LongMap<>();
  private List<Page> byHandle = new ArrayList<>();
  private long[] table = new long[SMALLEST_TABLE];
  private int usedSlots;
  private long highestId;

  public Registry(long highestId) {
    this.highestId = highestId;
  }

  /**
   * Gives an object an id if it has none, and claims it unless it is stored or in {@code mine}.
   *
   * @param guess an id to try first, or 0
   * @param mine the ids that the caller has claimed; a new claim is added
   * @return the id, negated if this call made a claim
   */
  public synchronized long claim(Object object, long guess, LongSet mine) {
    long id = guess != 0 && holds(byNumber.get(guess >> PAGE_BITS), at(guess), object) ? guess : 0;
    if (id == 0) {
      id = find(object);
    }
    if (id == 0) {
      makeRoom(1);
      id = ++highestId;
      mine.add(id);
      Page page = ensurePage(id);
      page.ownClaims()[at(id)] = 1;
      addSlot(addEntry(page, at(id), object, hash(object)));
      return -id;
    }
    if (mine.contains(id) || page(id).claims[at(id)] == 0) {
      return id;
    }
    mine.add(id);
    page(id).claims[at(id)]++;
    return -id;
  }

  /** Gives up a claim. */
  public synchronized void release(long id) {
    Page page = byNumber.get(id >> PAGE_BITS);
    if (page != null && page.claims[at(id)] > 0 && --page.claims[at(id)] == 0) {
      page.entries[at(id)] = null;
    }
  }

  public synchronized void markStored(LongList ids) {
    for (int i = 0; i < ids.size(); i++) {
      page(ids.get(i)).claims[at(ids.get(i))] = 0;
    }
  }

  /** Whether only uncommitted storers know an id. */
  public synchronized boolean isClaimed(long id) {
    Page page = byNumber.get(id >> PAGE_BITS);
    return page != null && page.claims[at(id)] > 0;
  }

  /** The id of an object that is stored or in {@code mine}, else 0. */
  public synchronized long findUsable(Object object, LongSet mine) {
    long id = find(object);
    return id != 0 && (page(id).claims[at(id)] == 0 || mine.contains(id)) ? id : 0;
  }

  /** Enters a loaded object. One that has this id already keeps it too. */
  public void register(long id, Object object) {
    registerAll(new long[] {id}, new Object[] {object}, 1);
  }

  /**
   * Enters the first {@code count} objects that are not null, or none: half a graph would later be
   * completed with duplicates.
   */
  public synchronized void registerAll(long[] ids, @Nullable Object[] objects, int count) {
    makeRoom(count);
    long[] slots = new long[count];
    int done = 0;
    try {
      for (; done < count; done++) {
        Page page = ensurePage(ids[done]);
        Object object = objects[done];
        if (object != null && !holds(page, at(ids[done]), object)) {
          slots[done] = addEntry(page, at(ids[done]), object, hash(object));
        }
      }
    } catch (OutOfMemoryError e) {
      while (--done >= 0) {
        if (slots[done] != 0) {
          page(ids[done]).removeFirst(at(ids[done]));
        }
      }
      throw e;
    }
    // In a loop of their own, the processor waits for many slots at once.
    for (long slot : slots) {
      if (slot != 0) {
        addSlot(slot);
      }
    }
  }

  /** The object last entered under an id, if it is still in memory. */
  public synchronized @Nullable Object get(long id) {
    Page page = byNumber.get(id >> PAGE_BITS);
    Entry entry = page == null ? null : page.entries[at(id)];
    while (entry != null) {
      Object object = entry.get();
      if (object != null) {
        return object;
      }
      entry = entry.next();
    }
    return null;
  }

  /** An object's id, or 0. */
  public synchronized long find(Object object) {
    int hash = hash(object);
    int mask = table.length - 1;
    for (int i = home(hash, mask); table[i] != 0; i = (i + 1) & mask) {
      if ((int) (table[i] >>> 32) == hash) {
        Page page = byHandle.get((int) table[i] >>> PAGE_BITS);
        if (holds(page, at(table[i]), object)) {
          return page.number << PAGE_BITS | at(table[i]);
        }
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
      if ((int) (slots[i] >>> 32) == hashes[i]) {
        Entry entry = byHandle.get((int) slots[i] >>> PAGE_BITS).entries[at(slots[i])];
        sum += entry == null ? 0 : entry.hash;
      }
    }
    return sum;
  }

  /**
   * Raises the stamp of the newest record that is committed or being written for an object in
   * memory, and returns what it was.
   */
  public synchronized long raiseStamp(long id, long stamp) {
    long[] stamps = page(id).ownStamps();
    long before = stamps[at(id)];
    stamps[at(id)] = Math.max(before, stamp);
    return before;
  }

  public synchronized void setStamp(long id, long stamp) {
    page(id).ownStamps()[at(id)] = stamp;
  }

  /** The ids of the stored entries. Some of their objects may be gone. */
  public synchronized long[] storedIds() {
    LongList ids = new LongList();
    for (Page page : byHandle) {
      for (int at = 0; at < PAGE_SIZE; at++) {
        if (page.entries[at] != null && page.claims[at] == 0) {
          ids.add(page.number << PAGE_BITS | at);
        }
      }
    }
    return ids.toArray();
  }

  /** Frees what collected objects have left behind, if that is at least half of the table. */
  public synchronized void sweep() {
    int live = dropCollected();
    if (live <= usedSlots / 2) {
      rebuild(live);
    }
  }

  /** The number of pages and of table slots, which is what this costs beside the live entries. */
  synchronized long footprint() {
    return (long) byHandle.size() * PAGE_SIZE + table.length;
  }

  private void makeRoom(int more) {
    if (more <= table.length / 4 * 3 - usedSlots) {
      return;
    }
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

  private Page ensurePage(long id) {
    Page page = byNumber.get(id >> PAGE_BITS);
    if (page == null) {
      page = new Page(id >> PAGE_BITS);
      page.handle = byHandle.size();
      byHandle.add(page);
      byNumber.put(page.number, page);
    }
    return page;
  }

  /** Returns the slot that the table needs for it. */
  private static long addEntry(Page page, int at, Object object, int hash) {
    Entry present = firstLive(page.entries[at]);
    page.entries[at] = present == null ? new Entry(object, hash) : new Alias(object, hash, present);
    return slot(hash, page, at);
  }

  private static long slot(int hash, Page page, int at) {
    return (long) hash << 32 | (long) page.handle << PAGE_BITS | at;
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

  /** Returns the number of entries that are left. */
  private int dropCollected() {
    int live = 0;
    for (Page page : byHandle) {
      for (int at = 0; at < PAGE_SIZE; at++) {
        Entry first = firstLive(page.entries[at]);
        if (first != page.entries[at]) {
          page.entries[at] = first;
        }
        for (Entry entry = first; entry != null; entry = entry.next()) {
          live++;
        }
      }
    }
    return live;
  }

  /** Keeps the pages that have an entry, and makes a table for them that is at most half full. */
  private void rebuild(long live) {
    // All is allocated first, so that running out of memory leaves the registry whole.
    long[] newTable = newTable(live);
    List<Page> kept = new ArrayList<>();
    LongMap<Page> keptByNumber = new LongMap<>();
    for (Page page : byHandle) {
      if (!isEmpty(page)) {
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
      for (int at = 0; at < PAGE_SIZE; at++) {
        for (Entry entry = page.entries[at]; entry != null; entry = entry.next()) {
          addSlot(slot(entry.hash, page, at));
        }
      }
    }
  }

  private Page page(long id) {
    return requireNonNull(byNumber.get(id >> PAGE_BITS));
  }

  private static boolean isEmpty(Page page) {
    for (Entry entry : page.entries) {
      if (entry != null) {
        return false;
      }
    }
    return true;
  }

  private static boolean holds(@Nullable Page page, int at, Object object) {
    for (Entry entry = page == null ? null : page.entries[at];
        entry != null;
        entry = entry.next()) {
      if (entry.refersTo(object)) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable Entry firstLive(@Nullable Entry entry) {
    while (entry != null && entry.refersTo(null)) {
      entry = entry.next();
    }
    return entry;
  }

  private static int at(long idOrSlot) {
    return (int) idOrSlot & (PAGE_SIZE - 1);
  }

  /** Never 0, so that no slot in use is. */
  private static int hash(@Nullable Object object) {
    return System.identityHashCode(object) | Integer.MIN_VALUE;
  }

  private static int home(int hash, int mask) {
    return (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(mask);
  }
}
