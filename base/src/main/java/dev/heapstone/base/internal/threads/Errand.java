package dev.heapstone.base.internal.threads;

/** Work on a thread of its own that only saves time: whoever needs its result does what is left. */
public final class Errand {
  private final Thread thread;

  private Errand(Runnable work) {
    thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (RuntimeException | OutOfMemoryError e) {
                // The next thread to need the result meets this too, and can report it to its
                // caller.
              }
            },
            "heapstone-errand");
    thread.setDaemon(true);
  }

  public static Errand start(Runnable work) {
    Errand errand = new Errand(work);
    errand.thread.start();
    return errand;
  }

  public void join() {
    Threads.join(thread);
  }
}
