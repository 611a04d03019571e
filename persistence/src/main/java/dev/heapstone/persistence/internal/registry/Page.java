package dev.heapstone.persistence.internal.registry;

import dev.heapstone.base.internal.collections.LongSet;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The registry's entries for a range of ids. A new entry holds its object strongly, which is
 * cheaper to make and to check, until it is {@link #weaken}ed.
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

  final long number;
  int handle;
  private @Nullable Object[] strong = NO_OBJECTS;
  private int strongCount;
  private @Nullable Entry[] weak = NO_ENTRIES;
  private long[] stamps = NO_STAMPS;

  /** How many storers have claimed each entry; 0 for a stored one. */
  private int[] claims = NO_CLAIMS;

  Page(long number) {
    this.number = number;
  }

  static int at(long idOrSlot) {
    return (int) idOrSlot & (SIZE - 1);
  }

  long id(int at) {
    return number << BITS | at;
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

  /** How many objects from an index on are stored here, from a position on. */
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

  /** Enters the first object for an id. */
  void addStrongly(int at, Object object) {
    if (strong == NO_OBJECTS) {
      strong = new Object[SIZE];
    }
    strong[at] = object;
    strongCount++;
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
      strongCount--;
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

  void setClaims(int at, int count) {
    if (claims == NO_CLAIMS) {
      claims = new int[SIZE];
    }
    claims[at] = count;
  }

  boolean hasOneClaimEach(int from, int count) {
    return claims[from] == 1
        && Arrays.equals(claims, from + 1, from + count, claims, from, from + count - 1);
  }

  void clearClaims(int from, int count) {
    if (count == SIZE) {
      claims = NO_CLAIMS;
    } else {
      Arrays.fill(claims, from, from + count, 0);
    }
  }

  void remove(int at) {
    if (strong[at] != null) {
      strong[at] = null;
      strongCount--;
    }
    if (weak[at] != null) {
      weak[at] = null;
    }
  }

  long stamp(int at) {
    return stamps[at];
  }

  void setStamp(int at, long stamp) {
    if (stamps == NO_STAMPS) {
      stamps = new long[SIZE];
    }
    stamps[at] = stamp;
  }

  /** Returns the number of entries that are left. */
  int dropCollected() {
    int live = strongCount;
    for (int at = 0; at < SIZE && weak != NO_ENTRIES; at++) {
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

  boolean isEmpty() {
    for (int at = 0; at < SIZE; at++) {
      if (has(at)) {
        return false;
      }
    }
    return true;
  }
}
