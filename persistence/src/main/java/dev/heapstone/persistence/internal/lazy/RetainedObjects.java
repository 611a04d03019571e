package dev.heapstone.persistence.internal.lazy;

import dev.heapstone.persistence.internal.format.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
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
  private static final int COMPARED_AT_ONCE = 256;

  /** A write that has loaded or stored less than this is not what makes the heap short. */
  private static final long LARGE_WRITE_BYTES = Runtime.getRuntime().maxMemory() / 16;

  /** How many writes have begun in this JVM. A reference notes it when it is used. */
  private static final AtomicInteger WRITES = new AtomicInteger();

  /** Finds the changed ones among some objects and all in memory that they lead to. */
  public interface ChangeFinder {
    /**
     * It skips what an earlier call has compared.
     *
     * @param mayLock if false, an object whose reading may take a monitor counts as changed
     */
    List<Object> changedFrom(List<Object> objects, boolean mayLock);
  }

  /** What belongs to one hold of the write lock, or to several if a store of changes has failed. */
  private static final class Write {
    final int number = WRITES.incrementAndGet();
    volatile Thread writer = Thread.currentThread();
    final Supplier<ChangeFinder> finders;

    /** Those that may be added more than once. */
    final Set<Object> known = Collections.newSetFromMap(new IdentityHashMap<>(0));

    final Deque<Object> toCompare = new ArrayDeque<>(0);
    final Set<Object> changed = Collections.newSetFromMap(new IdentityHashMap<>(0));

    long bytes;
    boolean hasReleased;

    /** Whether the last {@code storeChanges()} has failed, so that its changes are still here. */
    boolean hasFailed;

    /** Whether comparing {@link #changed} again may show some to be unchanged. */
    boolean areChangesStale;

    /** Whether something was unloaded after the writer has last stored or reloaded. */
    boolean hasUnloaded;

    Write(Supplier<ChangeFinder> finders) {
      this.finders = finders;
    }
  }

  private volatile @Nullable Write current;

  /** A write that has ended with {@link Write#hasFailed}. The next one takes it over. */
  private volatile @Nullable Write failed;

  /** Whether an earlier write has ended with objects that it had unloaded and not stored. */
  private boolean hasEndedUnstored;

  /** This thread has taken the write lock. */
  public synchronized void begin(Supplier<ChangeFinder> finders) {
    Write write = failed != null ? failed : new Write(finders);
    write.writer = Thread.currentThread();
    current = write;
    failed = null;
  }

  static int latestWrite() {
    return WRITES.get();
  }

  /**
   * The write lock is about to be released.
   *
   * @param returned false if the code under the lock has thrown
   */
  public synchronized void end(boolean returned) {
    Write write = current;
    current = null;
    if (write != null && write.hasFailed) {
      failed = write;
    } else if (write != null) {
      hasEndedUnstored |= returned && write.hasUnloaded;
      write.toCompare.clear();
    }
  }

  public boolean isActive() {
    return current != null;
  }

  /** A load has built this object. */
  public synchronized void built(Object object) {
    Write write = current;
    if (write != null) {
      write.toCompare.add(object);
    }
  }

  /** The application was given this object, which was in memory already. */
  public void found(Object object) {
    if (isActive()) {
      add(object, false);
    }
  }

  /**
   * A reference lets go of an object.
   *
   * @param usedAt the {@link #latestWrite} at its last use. What this write has not used, it has
   *     not changed
   */
  void unloaded(Object object, int usedAt) {
    Write write = currentOrFailed();
    if (write != null && usedAt - write.number >= 0) {
      add(object, true);
    }
  }

  /** Counts what is loaded or stored. */
  void grew(long bytes) {
    Write write = currentOrFailed();
    if (write != null) {
      synchronized (this) {
        write.bytes += bytes;
      }
    }
  }

  /** Whether enough may be retained to be worth releasing. */
  boolean isLarge() {
    Write write = currentOrFailed();
    if (write == null) {
      return false;
    }
    synchronized (this) {
      return write.bytes > LARGE_WRITE_BYTES;
    }
  }

  private @Nullable Write currentOrFailed() {
    Write write = current;
    return write != null ? write : failed;
  }

  /**
   * A {@code storeChanges()} has ended. If it has failed, the objects stay past the end of the
   * write, so that the next one finds all changes and not some.
   */
  public synchronized void storedChanges(boolean succeeded) {
    Write write = current;
    if (write != null) {
      write.hasFailed = !succeeded;
    }
    if (succeeded) {
      failed = null;
      storedOrReloaded();
    }
  }

  /** After a restart, no object has changes. */
  synchronized void forgetFailure() {
    failed = null;
    hasEndedUnstored = false;
  }

  private synchronized void add(Object object, boolean isUnloaded) {
    Write write = currentOrFailed();
    if (write != null && !Values.isValue(object)) {
      write.known.add(object);
      write.hasUnloaded |= isUnloaded;
    }
  }

  /** This thread has stored or reloaded something. */
  public void storedOrReloaded() {
    Write write = current;
    if (write != null) {
      synchronized (this) {
        write.areChangesStale = true;
        write.hasUnloaded &= write.writer != Thread.currentThread();
      }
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
    Write write = currentOrFailed();
    if (write == null) {
      return;
    }
    boolean isWriter = write == current && write.writer == Thread.currentThread();
    ChangeFinder finder = write.finders.get();
    // What is loaded from now on waits for the next time, as its loader is still working on it.
    int left = queueAll(write, isWriter);
    for (List<Object> next = take(write, left); !next.isEmpty(); next = take(write, left)) {
      left -= next.size();
      List<Object> kept = next;
      try {
        kept = finder.changedFrom(next, isWriter);
      } catch (RuntimeException e) {
        // A record cannot be read, say. That is no concern of the call that needs the memory.
        LoggerFactory.getLogger(RetainedObjects.class)
            .debug("Objects stay in memory, as they cannot be compared", e);
      } finally {
        keep(write, kept, isWriter);
      }
    }
  }

  /** Returns how many objects wait to be compared. */
  private synchronized int queueAll(Write write, boolean isWriter) {
    write.toCompare.addAll(write.known);
    write.known.clear();
    if (isWriter && write.areChangesStale) {
      write.toCompare.addAll(write.changed);
      write.changed.clear();
      write.areChangesStale = false;
    }
    return write.toCompare.size();
  }

  private synchronized List<Object> take(Write write, int most) {
    List<Object> some = new ArrayList<>(COMPARED_AT_ONCE);
    while (some.size() < Math.min(most, COMPARED_AT_ONCE) && !write.toCompare.isEmpty()) {
      write.hasReleased |= write == current;
      some.add(write.toCompare.remove());
    }
    return some;
  }

  private synchronized void keep(Write write, List<Object> objects, boolean isWriter) {
    write.areChangesStale |= !isWriter;
    write.changed.addAll(objects);
  }

  /** Logs it if changes may have left memory since the last call, so that no search finds them. */
  public void logPossibleLoss() {
    boolean released;
    boolean endedUnstored;
    synchronized (this) {
      Write write = currentOrFailed();
      released = write != null && write.hasReleased;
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
                  + " stored nothing after that, so any change that it made to them is lost. Call"
                  + " storeChanges() within write(), and use read() for code that changes"
                  + " nothing.");
    }
  }
}
