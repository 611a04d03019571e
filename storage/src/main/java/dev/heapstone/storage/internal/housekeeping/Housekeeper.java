package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.base.internal.threads.Threads;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/** A storage's one background thread. It does not keep the JVM alive. */
public final class Housekeeper implements AutoCloseable {
  /** Work that is done after each interval, and again and again while it is urgent. */
  public record Duty(long intervalNanos, BooleanSupplier isUrgent, Runnable work) {
    public static Duty every(Duration interval, Runnable work) {
      return new Duty(interval.toNanos(), () -> false, work);
    }
  }

  private static final long PAUSE_AFTER_FAILURE_NANOS = 100_000_000;

  private final Thread thread = new Thread(this::run, "heapstone-housekeeping");
  private final List<Duty> duties;
  private volatile boolean stopped;

  private Housekeeper(List<Duty> duties) {
    this.duties = duties;
  }

  public static Housekeeper start(List<Duty> duties) {
    Housekeeper housekeeper = new Housekeeper(duties);
    housekeeper.thread.setDaemon(true);
    housekeeper.thread.start();
    return housekeeper;
  }

  /** A duty has become urgent. */
  public void wake() {
    LockSupport.unpark(thread);
  }

  private void run() {
    long[] lastDone = new long[duties.size()];
    Arrays.fill(lastDone, System.nanoTime());
    while (!stopped) {
      try {
        awaitAndDoDuties(lastDone);
      } catch (Throwable e) {
        report(e);
        LockSupport.parkNanos(PAUSE_AFTER_FAILURE_NANOS);
      }
    }
  }

  private void awaitAndDoDuties(long[] lastDone) {
    long wait = Long.MAX_VALUE;
    for (int i = 0; i < lastDone.length; i++) {
      wait = Math.min(wait, timeUntil(duties.get(i), lastDone[i]));
    }
    LockSupport.parkNanos(wait);
    // With the flag set, parking would return at once for ever.
    Thread.interrupted();
    for (int i = 0; i < lastDone.length && !stopped; i++) {
      if (timeUntil(duties.get(i), lastDone[i]) <= 0) {
        lastDone[i] = System.nanoTime();
        attempt(duties.get(i).work());
      }
    }
  }

  private static long timeUntil(Duty duty, long lastDone) {
    return duty.isUrgent().getAsBoolean()
        ? 0
        : duty.intervalNanos() - (System.nanoTime() - lastDone);
  }

  private static void attempt(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      report(e);
    }
  }

  static void report(Throwable failure) {
    try {
      LoggerFactory.getLogger(Housekeeper.class).error("Housekeeping failed, and goes on", failure);
    } catch (Throwable e) {
      // Relaxed commits depend on this thread, so it must outlive a full heap and a broken logger.
    }
  }

  /** Returns when the thread has ended. */
  @Override
  public void close() {
    stopped = true;
    wake();
    if (Thread.currentThread() != thread) {
      Threads.join(thread);
    }
  }
}
