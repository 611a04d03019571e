package dev.heapstone.storage.internal.backup;

import dev.heapstone.base.internal.threads.Threads;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.store.FileStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps a backup about a second behind its storage. It has a thread of its own, as its target can
 * be slow or hang, and nothing waits for that thread for long.
 */
public final class ContinuousBackup {
  private static final Duration INTERVAL = Duration.ofSeconds(1);
  private static final Duration PATIENCE_AT_SHUTDOWN = Duration.ofSeconds(10);

  private final FileStore store;
  private final Path directory;
  private final Thread thread = new Thread(this::run, "heapstone-backup");

  /** Held for a backup. */
  private final ReentrantLock lock = new ReentrantLock();

  private volatile boolean finishing;

  /** Empty until the first backup since the start has ended. */
  private volatile LogState copied = LogState.EMPTY;

  private volatile boolean hasCopied;
  private final AtomicLong failures = new AtomicLong();
  private volatile @Nullable String failure;

  public ContinuousBackup(FileStore store, Path directory) {
    this.store = store;
    this.directory = directory.toAbsolutePath().normalize();
  }

  public void startThread() {
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    while (!finishing) {
      try {
        step();
        pause(INTERVAL);
      } catch (Throwable e) {
        // Even noting the failure has failed, for lack of heap most likely. The next step tries
        // again.
        failures.incrementAndGet();
        LockSupport.parkNanos(INTERVAL.toNanos());
      }
    }
    // Even with nothing new, as the folder may be gone.
    while (attempt() instanceof Backup.InUse && store.isOpen()) {
      pause(INTERVAL.dividedBy(10));
    }
  }

  private static void pause(Duration time) {
    LockSupport.parkNanos(time.toNanos());
    // With the flag set, parking would return at once for ever.
    Thread.interrupted();
  }

  /** Catches up, or notes why not. With nothing new it does no I/O. */
  public void step() {
    if (!isComplete()) {
      attempt();
    }
  }

  /** Returns the cause of its failure. */
  private @Nullable Throwable attempt() {
    try {
      catchUp(false);
      return null;
    } catch (RuntimeException | Error e) {
      boolean isFirst = failure == null;
      failure = e instanceof StorageException ? e.getMessage() : e.toString();
      failures.incrementAndGet();
      if (isFirst) {
        LoggerFactory.getLogger(ContinuousBackup.class)
            .error("The continuous backup has failed, and is tried again each second", e);
      }
      return e.getCause();
    }
  }

  public boolean isIn(Path other) {
    return directory.equals(other.toAbsolutePath().normalize());
  }

  /** See {@link Backup#run}. */
  public void catchUp(boolean checksAll) {
    lock.lock();
    try {
      copied = Backup.run(store, directory, checksAll, Progress.NONE);
      hasCopied = true;
      if (failure != null) {
        failure = null;
        LoggerFactory.getLogger(ContinuousBackup.class)
            .warn("The continuous backup in {} has caught up again", directory);
      }
    } finally {
      lock.unlock();
    }
  }

  public boolean isComplete() {
    return hasCopied && failure == null && copied.sequence() == store.index().state().sequence();
  }

  public StorageRawFileStatistics.BackupStatistics statistics() {
    LogState then = copied;
    LogState now = store.index().state();
    Map<Integer, Long> present = then.lengths();
    long bytes =
        now.files().stream()
            .mapToLong(file -> file.length() - present.getOrDefault(file.number(), 0L))
            .sum();
    return new StorageRawFileStatistics.BackupStatistics(
        now.sequence() - then.sequence(), bytes, failures.get(), failure);
  }

  /** Has the thread end once the store is closed, without waiting for it. */
  public void abandon() {
    finishing = true;
    LockSupport.unpark(thread);
  }

  /**
   * Catches up for the last time, and returns whether that has worked. The store must take no more
   * commits. A thread that is not done by then ends once the store is closed.
   */
  public boolean finish() {
    finishing = true;
    if (thread.getState() == Thread.State.NEW) {
      attempt();
    } else {
      LockSupport.unpark(thread);
      Threads.join(thread, PATIENCE_AT_SHUTDOWN);
    }
    boolean complete = !thread.isAlive() && isComplete();
    if (!complete) {
      LoggerFactory.getLogger(ContinuousBackup.class)
          .error(
              "The backup in {} is not complete at the shutdown, and goes on at the next start. {}",
              directory,
              failure == null
                  ? "It did not catch up within " + PATIENCE_AT_SHUTDOWN.toSeconds() + " seconds."
                  : failure);
    }
    return complete;
  }
}
