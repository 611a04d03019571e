package dev.heapstone.storage.internal.store;

import dev.heapstone.base.internal.threads.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/** A storage's one background thread. It does not keep the JVM alive. */
public final class Housekeeper implements AutoCloseable {
  private final Thread thread = new Thread(this::run, "heapstone-housekeeping");
  private final long intervalNanos;
  private final List<Runnable> steps;
  private volatile boolean stopped;

  private Housekeeper(Duration interval, List<Runnable> steps) {
    this.intervalNanos = interval.toNanos();
    this.steps = steps;
  }

  public static Housekeeper start(Duration interval, List<Runnable> steps) {
    Housekeeper housekeeper = new Housekeeper(interval, steps);
    housekeeper.thread.setDaemon(true);
    housekeeper.thread.start();
    return housekeeper;
  }

  private void run() {
    while (!stopped) {
      LockSupport.parkNanos(intervalNanos);
      // With the flag set, parking would return at once for ever.
      Thread.interrupted();
      for (int i = 0; i < steps.size() && !stopped; i++) {
        try {
          steps.get(i).run();
        } catch (RuntimeException | OutOfMemoryError e) {
          report(e);
        }
      }
    }
  }

  private static void report(Throwable failure) {
    try {
      LoggerFactory.getLogger(Housekeeper.class).error("Housekeeping failed, and goes on", failure);
    } catch (OutOfMemoryError e) {
      // Relaxed commits depend on this thread, so it must outlive a full heap.
    }
  }

  /** Returns when the thread has ended. */
  @Override
  public void close() {
    stopped = true;
    LockSupport.unpark(thread);
    Threads.join(thread);
  }
}
