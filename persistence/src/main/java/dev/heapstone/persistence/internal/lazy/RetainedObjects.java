package dev.heapstone.persistence.internal.lazy;

import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.internal.format.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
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
 * <p>If {@code storeChanges()} fails, its changes stay past the end of the write. The next one
 * would otherwise commit only those that happen to be in memory.
 *
 * <p>The monitor guards the fields. Nothing is compared under it.
 */
public final class RetainedObjects {
  private static final int COMPARED_AT_ONCE = 256;

  /** A write that has loaded or stored less than this is not what makes the heap short. */
  private static final long LARGE_WRITE_BYTES = Runtime.getRuntime().maxMemory() / 16;

  /** From this many shortages within one write, its end is not worth waiting for. */
  private static final int LASTING_SHORTAGES = 3;

  /** Finds the changed ones among some objects and all in memory that they lead to. */
  public interface ChangeFinder {
    /**
     * It skips what an earlier call has compared.
     *
     * @param mayLock if false, an object whose reading may take a monitor counts as changed
     */
    List<Object> changedFrom(List<Object> objects, boolean mayLock);
  }

  /** What belongs to one hold of the write lock. */
  private static final class Write {
    final Thread writer = Thread.currentThread();
    final Supplier<ChangeFinder> finders;

    /** What the loads have met. Most of it is new, so a set is not worth its cost. */
    Deque<Object> loaded = new ArrayDeque<>(0);

    /** What was unloaded or asked for again. */
    final Set<Object> others = identitySet();

    final Set<Object> changed = identitySet();

    /** Whether comparing {@link #changed} again may show some to be unchanged. */
    boolean areChangesStale;

    long bytes;
    int shortages;
    boolean hasReleased;

    /** Whether something was unloaded after the writer has last stored or reloaded. */
    boolean hasUnloaded;

    Write(Supplier<ChangeFinder> finders) {
      this.finders = finders;
    }
  }

  private final ReentrantLock releasing = new ReentrantLock();
  private volatile @Nullable Write current;

  /** Whether an earlier write has let go of objects that it may have changed. */
  private boolean hasEndedUnstored;

  /** Whether a {@code storeChanges()} has failed, and had no memory to keep its changes with. */
  private volatile boolean hasDroppedChanges;

  /**
   * The changed objects that a {@code storeChanges()} has failed to store, each with those it
   * needs.
   */
  private final IdentityHashMap<Object, List<Object>> unstored = new IdentityHashMap<>(0);

  /** If it has failed before it knew them, something that holds all that was in memory. */
  @SuppressWarnings("UnusedVariable")
  private @Nullable Object unsearched;

  private static Set<Object> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>(0));
  }

  /** This thread has taken the write lock. */
  public void begin(Supplier<ChangeFinder> finders) {
    current = new Write(finders);
  }

  /**
   * The write lock is about to be released.
   *
   * @param returned false if the code under the lock has thrown
   */
  public synchronized void end(boolean returned) {
    Write write = current;
    current = null;
    hasEndedUnstored |= returned && write != null && write.hasUnloaded;
  }

  public boolean isActive() {
    return current != null;
  }

  /** A load has built this object, or has met it in memory. */
  public synchronized void loaded(Object object) {
    Write write = current;
    if (write != null) {
      write.loaded.add(object);
    }
  }

  /** The application was given this object. */
  public void found(Object object) {
    if (isActive()) {
      add(object, false);
    }
  }

  void unloaded(Object object) {
    if (isActive()) {
      add(object, true);
    }
  }

  private synchronized void add(Object object, boolean isUnloaded) {
    Write write = current;
    if (write != null && !Values.isValue(object)) {
      write.others.add(object);
      write.hasUnloaded |= isUnloaded;
    }
  }

  /** Counts what is loaded or stored. */
  void grew(long bytes) {
    Write write = current;
    if (write != null) {
      synchronized (this) {
        write.bytes += bytes;
      }
    }
  }

  /** This thread has stored or reloaded something. */
  public void storedOrReloaded() {
    Write write = current;
    if (write != null) {
      synchronized (this) {
        write.areChangesStale = true;
        if (write.writer == Thread.currentThread()) {
          write.hasUnloaded = false;
        }
      }
    }
  }

  /** Whether enough may be retained to be worth releasing. */
  boolean isLarge() {
    Write write = current;
    if (write == null) {
      return false;
    }
    synchronized (this) {
      return write.bytes > LARGE_WRITE_BYTES || write.shortages >= LASTING_SHORTAGES;
    }
  }

  /** The heap is short. */
  void releaseIfLarge() {
    synchronized (this) {
      Write write = current;
      if (write != null) {
        write.shortages++;
      }
    }
    if (isLarge()) {
      releaseUnchanged();
    }
  }

  /**
   * Releases the objects that have not changed.
   *
   * <p>Comparing a synchronized collection takes its monitor, and the caller may hold another. Two
   * such callers could wait for each other. So only the writer compares those, as it does in {@code
   * storeChanges()}.
   */
  void releaseUnchanged() {
    Write write = current;
    if (write == null) {
      return;
    }
    boolean isWriter = write.writer == Thread.currentThread();
    boolean hasTurn = awaitTurn();
    if (hasTurn && isWriter) {
      // Nobody is to wait for the writer, which may wait for their monitors.
      releasing.unlock();
      hasTurn = false;
    }
    try {
      release(write, isWriter);
    } finally {
      if (hasTurn) {
        releasing.unlock();
      }
    }
  }

  /**
   * Waits for another thread's release, so as not to fill the heap meanwhile. It gives up after a
   * while, since that thread may need a lock that this one holds.
   */
  private boolean awaitTurn() {
    LowMemory.checkStack();
    try {
      return releasing.tryLock() || releasing.tryLock(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void release(Write write, boolean isWriter) {
    ChangeFinder finder = write.finders.get();
    List<Object> next = new ArrayList<>(COMPARED_AT_ONCE);
    Deque<Object> left = takeAll(write, isWriter);
    try {
      while (!left.isEmpty() && current == write) {
        while (next.size() < COMPARED_AT_ONCE && !left.isEmpty()) {
          next.add(left.remove());
        }
        holdOn(write, changedFrom(next, finder, isWriter), !isWriter);
        next.clear();
      }
    } finally {
      if (!next.isEmpty()) {
        holdOn(write, next, true);
        holdOn(write, left, true);
      }
    }
  }

  private static List<Object> changedFrom(
      List<Object> objects, ChangeFinder finder, boolean mayLock) {
    try {
      return finder.changedFrom(objects, mayLock);
    } catch (RuntimeException e) {
      // A record cannot be read, say. That is no concern of the call that needs the memory.
      LoggerFactory.getLogger(RetainedObjects.class)
          .debug("Objects stay in memory, as they cannot be compared", e);
      return objects;
    }
  }

  private synchronized Deque<Object> takeAll(Write write, boolean isWriter) {
    Deque<Object> all = write.loaded;
    all.addAll(write.others);
    if (isWriter && write.areChangesStale) {
      all.addAll(write.changed);
      write.changed.clear();
      write.areChangesStale = false;
    }
    write.loaded = new ArrayDeque<>(0);
    write.others.clear();
    write.hasReleased |= !all.isEmpty();
    return all;
  }

  private synchronized void holdOn(
      Write write, Collection<Object> objects, boolean mayBeUnchanged) {
    write.changed.addAll(objects);
    write.areChangesStale |= mayBeUnchanged;
  }

  /**
   * A {@code storeChanges()} has failed. Within a write, this runs an action that calls {@link
   * #keep} or {@link #keepAll}.
   */
  public void keepAfterFailure(Runnable action) {
    if (isActive()) {
      boolean before = hasDroppedChanges;
      // Stays set if the heap runs out in the action.
      hasDroppedChanges = true;
      action.run();
      hasDroppedChanges = before;
      storedOrReloaded();
    }
  }

  /** The same, but memory has run out before the changes were known. */
  public void cannotKeep() {
    hasDroppedChanges = hasDroppedChanges || isActive();
  }

  public synchronized void keep(Object changed, List<Object> holders) {
    unstored.put(changed, holders);
  }

  /** Takes something that holds all objects in memory. */
  public synchronized void keepAll(Object everything) {
    unsearched = everything;
  }

  /** An object is as it is stored again. */
  public synchronized void reloaded(Object object) {
    unstored.remove(object);
  }

  /** The storage is shut down, and a restart puts all objects back to their stored state. */
  synchronized void close() {
    noChangeIsLeft();
    hasEndedUnstored = false;
    hasDroppedChanges = false;
  }

  /** A {@code storeChanges()} has succeeded. */
  public synchronized void noChangeIsLeft() {
    unstored.clear();
    unsearched = null;
    storedOrReloaded();
  }

  /** Logs it if changes may have left memory since the last call, so that no search finds them. */
  public void logPossibleLoss() {
    boolean released;
    boolean endedUnstored;
    boolean dropped;
    synchronized (this) {
      Write write = current;
      released = write != null && write.hasReleased;
      endedUnstored = hasEndedUnstored;
      dropped = hasDroppedChanges;
      hasDroppedChanges = false;
      hasEndedUnstored = false;
    }
    if (released) {
      LoggerFactory.getLogger(RetainedObjects.class)
          .error(
              "storeChanges() may have missed changes. The heap ran short within write(), so"
                  + " objects that were unchanged at that moment were released, and a later change"
                  + " to one of them is lost. Work in batches, each in a write() with its own"
                  + " storeChanges().");
    } else if (dropped) {
      LoggerFactory.getLogger(RetainedObjects.class)
          .error(
              "storeChanges() may have missed changes. The one before it ran out of memory, and if"
                  + " its write() has ended since, the changes that were unloaded there are lost."
                  + " Work in batches, each in a write() with its own storeChanges().");
    } else if (endedUnstored) {
      LoggerFactory.getLogger(RetainedObjects.class)
          .error(
              "storeChanges() may have missed changes. An earlier write() unloaded objects and"
                  + " stored nothing after that, so any change that it made to them is lost. Call"
                  + " storeChanges() within write(), and use read() for code that changes"
                  + " nothing.");
    }
  }
}
