package dev.heapstone.persistence.internal.lazy;

import dev.heapstone.persistence.internal.format.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps objects in memory for as long as the application holds the write lock.
 *
 * <p>Code under that lock may change an object and leave it to {@code storeChanges()} to find. If
 * the object left memory before that, its change would be lost. So all that is loaded or unloaded
 * meanwhile, by any thread, is retained here. Only when the heap is short are the retained objects
 * compared with their stored state, and the unchanged ones released.
 *
 * <p>The monitor guards the fields. Nothing is compared under it.
 */
public final class RetainedObjects {
  private static final int COMPARED_AT_ONCE = 32;

  /** Finds the changed ones among some objects and all in memory that they lead to. */
  public interface ChangeFinder {
    /** It skips what an earlier call has compared. */
    List<Object> changedFrom(List<Object> objects);
  }

  private volatile @Nullable Supplier<ChangeFinder> finders;
  private Set<Object> retained = Set.of();
  private final Deque<Object> toCompare = new ArrayDeque<>(0);
  private final ArrayList<Object> changed = new ArrayList<>(0);

  // Since the write lock was taken.
  private boolean hasUnloaded;
  private boolean hasReleased;
  private boolean hasStored;

  /** Whether some of {@link #changed} may have been stored since they were compared. */
  private boolean areChangesStale;

  /** Whether an earlier write has let go of objects, and has stored nothing. */
  private boolean hasEndedUnstored;

  /** The write lock is taken. */
  public void begin(Supplier<ChangeFinder> changeFinders) {
    finders = changeFinders;
  }

  /**
   * The write lock is about to be released.
   *
   * @param returned false if the code under the lock has thrown
   */
  public synchronized void end(boolean returned) {
    finders = null;
    hasEndedUnstored |= returned && hasUnloaded && !hasStored;
    hasUnloaded = false;
    hasReleased = false;
    hasStored = false;
    retained = Set.of();
    toCompare.clear();
    changed.clear();
    changed.trimToSize();
  }

  public void loaded(Object object) {
    if (finders != null) {
      add(object, false);
    }
  }

  void unloaded(Object object) {
    if (finders != null) {
      add(object, true);
    }
  }

  private synchronized void add(Object object, boolean isUnloaded) {
    if (finders != null && !Values.isValue(object)) {
      if (retained.isEmpty()) {
        retained = Collections.newSetFromMap(new IdentityHashMap<>());
      }
      retained.add(object);
      hasUnloaded |= isUnloaded;
    }
  }

  /** The application has stored or reloaded something. */
  public void storedOrReloaded() {
    if (finders != null) {
      synchronized (this) {
        hasStored = true;
        areChangesStale = true;
      }
    }
  }

  /** Releases the objects that have not changed. Threads that call it together share the work. */
  void releaseUnchanged() {
    Supplier<ChangeFinder> supplier = finders;
    if (supplier == null) {
      return;
    }
    queueAll();
    ChangeFinder finder = supplier.get();
    for (List<Object> next = takeSome(); !next.isEmpty(); next = takeSome()) {
      List<Object> kept = next;
      try {
        kept = finder.changedFrom(next);
      } finally {
        keep(kept);
      }
    }
  }

  private synchronized void queueAll() {
    toCompare.addAll(retained);
    retained = Set.of();
    if (areChangesStale) {
      toCompare.addAll(changed);
      changed.clear();
      areChangesStale = false;
    }
  }

  private synchronized List<Object> takeSome() {
    List<Object> some = new ArrayList<>(COMPARED_AT_ONCE);
    while (some.size() < COMPARED_AT_ONCE && !toCompare.isEmpty()) {
      hasReleased = true;
      some.add(toCompare.remove());
    }
    return some;
  }

  private synchronized void keep(List<Object> objects) {
    if (finders != null) {
      changed.addAll(objects);
    }
  }

  /** Logs it if changes may have left memory since the last call, so that no search finds them. */
  public void logPossibleLoss() {
    boolean released;
    boolean endedUnstored;
    synchronized (this) {
      released = hasReleased;
      endedUnstored = hasEndedUnstored;
      hasEndedUnstored = false;
    }
    if (released) {
      LoggerFactory.getLogger(RetainedObjects.class)
          .error(
              "storeChanges() may have missed changes. The heap ran short within write(), so"
                  + " objects that were unchanged at that moment were released, and a later change"
                  + " to one of them is lost. Work in batches, each in a write() with its own"
                  + " storeChanges().");
    } else if (endedUnstored) {
      LoggerFactory.getLogger(RetainedObjects.class)
          .error(
              "storeChanges() may have missed changes. An earlier write() unloaded objects and"
                  + " stored nothing, so its changes to them are lost. Call storeChanges() within"
                  + " write(), and use read() for code that changes nothing.");
    }
  }
}
