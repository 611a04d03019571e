package dev.heapstone.base.internal.threads;

/** Waits for the engine's own threads. */
public final class Threads {
  private Threads() {}

  /** Waits through interrupts, and leaves the flag set if there was one. */
  public static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
