package dev.heapstone.persistence.internal.registry;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongSet;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some of the registry's entries: either those of one <em>range</em> of {@link #SIZE} consecutive
 * ids, or a <em>mixed</em> lot in the order in which they came. A new entry holds its object
 * strongly, which is cheaper to make and to check, until it is {@link #weaken}ed.
 *
 * <p>A method that changes an entry allocates first and then calls nothing, so running out of heap
 * or stack cannot leave half an entry.
 */
final class Page {
  static final int BITS = 8;
  static final int SIZE = 1 << BITS;

  // Shared until a page's first change of that kind.
  private static final @Nullable Object[] NO_OBJECTS = new Object[SIZE];
  private static final @Nullable Entry[] NO_ENTRIES = new Entry[SIZE];
  private static final long[] NO_STAMPS = new long[SIZE];
  private static final int[] NO_CLAIMS = new int[SIZE];

  static class Entry extends WeakReference<Object> {
    final int hash;

    Entry(Object object) {
      super(object);
      hash = IdentityTable.hash(object);
    }

    @Nullable Entry next() {
      return null;
    }
  }

  /** A further object for an id. Few entries need the field. */
  private static final class Alias extends Entry {
    private final Entry next;

    Alias(Object object, Entry next) {
      super(object);
      this.next = next;
    }

    @Override
    Entry next() {
      return next;
    }
  }

  private final long range;

  /** The id at each place of a mixed page; null in the page of a range. */
  private final long @Nullable [] ids;

  private int idCount;
  private @Nullable Object[] strong = NO_OBJECTS;
  private @Nullable Entry[] weak = NO_ENTRIES;
  private long[] stamps = NO_STAMPS;

  /** How many storers have claimed each entry; 0 for a stored one. */
  private int[] claims = NO_CLAIMS;

  private Page(long range, long @Nullable [] ids) {
    this.range = range;
    this.ids = ids;
  }

  static Page forRange(long range) {
    return new Page(range, null);
  }

  static Page mixed() {
    return new Page(0, new long[SIZE]);
  }

  static long range(long id) {
    return id >> BITS;
  }

  /** Only for a page that is not mixed. */
  long range() {
    return range;
  }

  /** The place of a position in its page, or of an id in the page of its range. */
  static int at(long idOrPosition) {
    return (int) idOrPosition & (SIZE - 1);
  }

  long id(int at) {
    return ids == null ? range << BITS | at : ids[at];
  }

  boolean isMixed() {
    return ids != null;
  }

  /** Whether a mixed page has no place for another id. */
  boolean isFull() {
    return idCount == SIZE;
  }

  /** Gives an id the next place in a mixed page, and returns that. */
  int addId(long id) {
    requireNonNull(ids)[idCount] = id;
    return idCount++;
  }

  boolean holds(int at, Object object) {
    if (strong[at] == object) {
      return true;
    }
    for (Entry entry = weak[at]; entry != null; entry = entry.next()) {
      if (entry.refersTo(object)) {
        return true;
      }
    }
    return false;
  }

  /** How many objects from an index on are stored here, from a place on. */
  int storedRun(int at, @Nullable Object[] objects, int from) {
    int most = Math.min(SIZE - at, objects.length - from);
    for (int i = 0; i < most; i++) {
      Object object = objects[from + i];
      Entry entry = weak[at + i];
      if (object == null || entry == null || !entry.refersTo(object) || claims[at + i] != 0) {
        return i;
      }
    }
    return most;
  }

  /** Whether there is an entry. Its object may be gone. */
  boolean has(int at) {
    return strong[at] != null || weak[at] != null;
  }

  /** The object last added, if it is still in memory. */
  @Nullable Object get(int at) {
    Object object = strong[at];
    for (Entry entry = weak[at]; object == null && entry != null; entry = entry.next()) {
      object = entry.get();
    }
    return object;
  }

  List<Object> getAll(int at) {
    weaken(at);
    List<Object> objects = new ArrayList<>(1);
    for (Entry entry = weak[at]; entry != null; entry = entry.next()) {
      Object object = entry.get();
      if (object != null) {
        objects.add(object);
      }
    }
    return objects;
  }

  /** For each stored entry what {@link #get} gives. It adds the ids that have further objects. */
  @Nullable Object[] storedObjects(LongSet shared) {
    @Nullable Object[] objects = new Object[SIZE];
    for (int at = 0; at < SIZE; at++) {
      if (claims[at] == 0) {
        objects[at] = get(at);
        if (weak[at] instanceof Alias) {
          shared.add(id(at));
        }
      }
    }
    return objects;
  }

  /** Takes the id from one of its objects. */
  void separate(int at, Object object) {
    weaken(at);
    for (Entry entry = weak[at]; entry != null; entry = entry.next()) {
      if (entry.refersTo(object)) {
        entry.clear();
      }
    }
  }

  /** Enters the first object for an id, strongly and with one claim. */
  void addClaimed(int at, Object object) {
    if (strong == NO_OBJECTS) {
      strong = new Object[SIZE];
    }
    if (claims == NO_CLAIMS) {
      claims = new int[SIZE];
    }
    strong[at] = object;
    claims[at] = 1;
  }

  /** Removes a stored entry with all of its objects. */
  void remove(int at) {
    if (strong[at] != null) {
      strong[at] = null;
    }
    if (weak[at] != null) {
      weak[at] = null;
    }
  }

  /** Takes a copy of another page's entry. Nobody may be using this page yet. */
  void copy(int at, Page from, int fromAt) {
    if (from.strong[fromAt] != null) {
      strong = strong == NO_OBJECTS ? new Object[SIZE] : strong;
      strong[at] = from.strong[fromAt];
    }
    if (from.weak[fromAt] != null) {
      weak = weak == NO_ENTRIES ? new Entry[SIZE] : weak;
      weak[at] = from.weak[fromAt];
    }
    if (from.claims[fromAt] != 0) {
      claims = claims == NO_CLAIMS ? new int[SIZE] : claims;
      claims[at] = from.claims[fromAt];
    }
    setStamp(at, from.stamps[fromAt]);
  }

  void addWeakly(int at, Object object) {
    weaken(at);
    link(at, object);
  }

  private void link(int at, Object object) {
    if (weak == NO_ENTRIES) {
      weak = new Entry[SIZE];
    }
    Entry present = firstLive(weak[at]);
    weak[at] = present == null ? new Entry(object) : new Alias(object, present);
  }

  private void weaken(int at) {
    Object object = strong[at];
    if (object != null) {
      link(at, object);
      strong[at] = null;
    }
  }

  void weaken() {
    if (strong != NO_OBJECTS) {
      for (int at = 0; at < SIZE; at++) {
        weaken(at);
      }
      strong = NO_OBJECTS;
    }
  }

  int claims(int at) {
    return claims[at];
  }

  /** The entry must have a claim already. */
  void addClaim(int at) {
    claims[at]++;
  }

  /** Removes the entry with its last claim. A stored entry stays as it is. */
  void releaseClaim(int at) {
    if (claims[at] > 0 && --claims[at] == 0) {
      if (strong[at] != null) {
        strong[at] = null;
      }
      if (weak[at] != null) {
        weak[at] = null;
      }
    }
  }

  boolean hasOneClaimEach(int from, int count) {
    return claims[from] == 1
        && Arrays.equals(claims, from + 1, from + count, claims, from, from + count - 1);
  }

  void clearClaims(int from, int count) {
    if (count == SIZE) {
      claims = NO_CLAIMS;
    } else if (claims != NO_CLAIMS) {
      Arrays.fill(claims, from, from + count, 0);
    }
  }

  void dropUnusedClaims() {
    if (Arrays.equals(claims, NO_CLAIMS)) {
      claims = NO_CLAIMS;
    }
  }

  long stamp(int at) {
    return stamps[at];
  }

  /** Allocates only for the page's first stamp that is not 0. */
  void setStamp(int at, long stamp) {
    if (stamps[at] != stamp) {
      stamps = stamps == NO_STAMPS ? new long[SIZE] : stamps;
      stamps[at] = stamp;
    }
  }

  /** Returns the number of objects that are left. */
  int dropCollected() {
    int live = 0;
    for (int at = 0; at < SIZE; at++) {
      live += strong[at] == null ? 0 : 1;
      Entry first = firstLive(weak[at]);
      if (first != weak[at]) {
        weak[at] = first;
      }
      for (Entry entry = first; entry != null; entry = entry.next()) {
        live++;
      }
    }
    return live;
  }

  private static @Nullable Entry firstLive(@Nullable Entry entry) {
    while (entry != null && entry.refersTo(null)) {
      entry = entry.next();
    }
    return entry;
  }

  @Nullable Object strong(int at) {
    return strong[at];
  }

  @Nullable Entry weak(int at) {
    return weak[at];
  }

  /** The number of entries. */
  int count() {
    int count = 0;
    for (int at = 0; at < SIZE; at++) {
      count += has(at) ? 1 : 0;
    }
    return count;
  }
}
