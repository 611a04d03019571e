package dev.heapstone.storage.internal.disk;

import dev.heapstone.base.internal.threads.Threads;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Runs a step for several channels at once. */
final class Parallel {
  static {
    // The first use of a class may load it, which takes heap. A thread that never ran needs no
    // wait.
    Threads.join(new Thread(() -> {}));
  }

  private Parallel() {}

  /** Returns or throws only when every step has ended. The first runs on the calling thread. */
  static void run(int count, Disk.Step step) throws IOException {
    if (count == 1) {
      step.run(0);
      return;
    }
    // Plain arrays, so that noting a failure and waiting for the others need no heap.
    @Nullable Throwable[] failures = new Throwable[count];
    Thread[] threads = new Thread[count];
    int started = 0;
    try {
      for (int i = 1; i < count; i++) {
        int index = i;
        threads[started] = new Thread(() -> attempt(step, index, failures), "heapstone-channel");
        threads[started].start();
        started++;
      }
      if (count > 0) {
        attempt(step, 0, failures);
      }
    } finally {
      while (started > 0) {
        Threads.join(threads[--started]);
      }
    }
    Throwable first = null;
    for (Throwable failure : failures) {
      first = first != null ? first : failure;
    }
    if (first instanceof IOException e) {
      throw e;
    } else if (first instanceof RuntimeException e) {
      throw e;
    } else if (first != null) {
      throw (Error) first;
    }
  }

  private static void attempt(Disk.Step step, int index, @Nullable Throwable[] failures) {
    try {
      step.run(index);
    } catch (IOException | RuntimeException | Error e) {
      failures[index] = e;
    }
  }
}
