package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.persistence.internal.records.Holdings;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageConnection;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.StorageHousekeepingController;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.store.FileStore;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;

/**
 * Gives the time to collecting and dissolving: a budget in each interval, all of the background
 * thread's once either is behind, and a share of each committer's if that is not enough.
 *
 * <p>One lock lets one thread at a time take steps. It is taken before the turn to commit and the
 * checkpointer's lock. No step waits for a load, or for the application's code but the evaluator.
 */
public final class Housekeeping implements AutoCloseable {
  /** The {@link Chore#lag} from which committers help. */
  static final int OVERDUE = 4;

  /** The bytes of work for each byte committed. It outruns any use ratio up to about 0.9. */
  private static final int HELP = 32;

  /** What a step counts as, beside its bytes. */
  private static final int STEP_COST = 64;

  private static final long URGENT_SLICE_NANOS = 10_000_000;

  /** Nobody but the application's own request waits longer for the lock. */
  private static final long PATIENCE_MILLIS = 100;

  private final FileStore store;
  private final StorageHousekeepingController controller;
  private final Dissolver dissolver;

  private final Collector collector;
  private final ReentrantLock lock = new ReentrantLock(true);
  private volatile Runnable wake = () -> {};
  private volatile boolean closed;

  /** Below zero after a step has overrun the budget. */
  private long creditNanos;

  private long collectorsLead;

  /** Whether the chore that is taking a step has failed in its last round too. */
  private boolean failsAgain;

  public Housekeeping(FileStore store, Holdings holdings, StorageConfiguration configuration) {
    this.store = store;
    controller = configuration.housekeepingController();
    collector = new Collector(store, holdings, configuration.dataFileEvaluator().fileMaximumSize());
    dissolver = new Dissolver(store, configuration, collector);

    store.afterCommit(this::afterCommit);
  }

  /** The background thread's part. */
  public Housekeeper.Duty duty() {
    return new Housekeeper.Duty(
        TimeUnit.MILLISECONDS.toNanos(controller.housekeepingIntervalMs()),
        () -> isBehind(1, 0),
        this::slice);
  }

  public void wakes(Housekeeper housekeeper) {
    wake = housekeeper::wake;
  }

  private boolean isActive() {
    return !closed && store.isWritable();
  }

  private boolean isBehind(int lag, long recent) {
    return (collector.lag(recent) >= lag || dissolver.lag(recent) >= lag) && isActive();
  }

  private void slice() {
    if (!tryLock(TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS))) {
      return;
    }
    try {
      long start = System.nanoTime();
      if (isBehind(1, 0)) {
        while (System.nanoTime() - start < URGENT_SLICE_NANOS && stepBehind(1) >= 0) {}
      } else {
        creditNanos = Math.min(0, creditNanos) + controller.housekeepingTimeBudgetNs();
        if (creditNanos > 0) {
          while (step() && System.nanoTime() - start < creditNanos) {}
          creditNanos -= System.nanoTime() - start;
        }
      }
    } catch (RuntimeException | Error e) {
      report(e);
    } finally {
      lock.unlock();
    }
  }

  /** One step of what the background thread would do. Returns false if nothing is left to do. */
  public boolean step() {
    lock.lock();
    try {
      return stepOne(Chore::isDue) >= 0;
    } finally {
      lock.unlock();
    }
  }

  private long stepBehind(int lag) {
    return stepOne(chore -> chore.lag(0) >= lag);
  }

  /**
   * Returns the bytes of work, or -1 if neither chore qualifies. If both do, they share it evenly.
   */
  private long stepOne(Predicate<Chore> qualifies) {
    boolean collects = isActive() && qualifies.test(collector);
    boolean dissolves = isActive() && qualifies.test(dissolver);
    if (!collects && !dissolves) {
      return -1;
    }
    Chore chore = collects && (!dissolves || collectorsLead <= 0) ? collector : dissolver;
    failsAgain = chore.hasFailed();
    long bytes = chore.step() + STEP_COST;
    failsAgain = false;
    if (collects && dissolves) {
      collectorsLead += chore == collector ? bytes : -bytes;
    }
    return bytes;
  }

  /** A lasting fault is met again after every commit, and logged once. */
  private void report(Throwable failure) {
    if (!failsAgain) {
      Housekeeper.report(failure);
    }
  }

  /** A commit pays only for a lag that was there before it, and in proportion to its size. */
  private void afterCommit(long bytes) {
    try {
      helpIfBehind(bytes);
    } catch (OutOfMemoryError | StackOverflowError e) {
      // The commit has happened, and must not look failed.
      Housekeeper.report(e);
    }
  }

  private void helpIfBehind(long bytes) {
    if (!isBehind(1, 0)) {
      return;
    }
    wake.run();
    if (isBehind(OVERDUE, bytes)
        && !lock.isHeldByCurrentThread()
        && tryLock(TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS))) {
      try {
        for (long owed = HELP * bytes, done = 0; owed > 0 && done >= 0; owed -= done) {
          done = stepBehind(OVERDUE);
        }
      } catch (RuntimeException | Error e) {
        report(e);
      } finally {
        lock.unlock();
      }
    }
  }

  /**
   * See {@link StorageConnection#issueGarbageCollection}. {@link Long#MAX_VALUE} starts afresh and
   * finishes.
   */
  public boolean collect(long nanos) {
    return request(collector, nanos);
  }

  /** The same for {@link StorageConnection#issueFileCheck}. */
  public boolean checkFiles(long nanos) {
    return request(dissolver, nanos);
  }

  /**
   * Runs work that may make records refer to any entity. It ends a running collection, and none
   * begins meanwhile.
   */
  public void withoutCollecting(Runnable work) {
    lock.lock();
    try {
      checkActive();
      collector.abandon();
      work.run();
    } finally {
      lock.unlock();
    }
  }

  /** Has the next requested file check dissolve the files of these findings. */
  public void noteDamage(List<StorageFinding> findings) {
    findings.stream()
        .filter(finding -> finding.objectId() == 0)
        .forEach(finding -> dissolver.noteDamage(finding.file()));
  }

  private boolean request(Chore chore, long nanos) {
    long start = System.nanoTime();
    if (lock.isHeldByCurrentThread()) {
      throw new StorageException("An evaluator cannot ask for housekeeping.");
    } else if (nanos == Long.MAX_VALUE) {
      lock.lock();
    } else if (!tryLock(nanos)) {
      return false;
    }
    try {
      checkActive();
      if (chore.request(nanos == Long.MAX_VALUE)) {
        do {
          checkActive();
          chore.step();
        } while (chore.isRunning() && System.nanoTime() - start < nanos);
      }
      return chore.answer();
    } finally {
      lock.unlock();
    }
  }

  private void checkActive() {
    if (closed) {
      throw Faults.shutDown(store.folder().path());
    }
    store.checkWritable();
  }

  /** Leaves an interrupt flag as it is. */
  private boolean tryLock(long nanos) {
    boolean interrupted = Thread.interrupted();
    try {
      return lock.tryLock(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Waits for one step at most, and leaves the rounds unfinished. */
  @Override
  public void close() {
    closed = true;
    lock.lock();
    try {
      collector.abandon();
      dissolver.abandon();
      if (store.isWritable()) {
        dissolver.finish();
      }
    } catch (StorageException e) {
      report(e);
    } finally {
      lock.unlock();
    }
  }
}
