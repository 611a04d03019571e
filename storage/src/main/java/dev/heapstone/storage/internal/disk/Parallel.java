package dev.heapstone.storage.internal.disk;

import dev.heapstone.base.internal.threads.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Runs a step for several channels at once. */
final class Parallel {
  private Parallel() {}

  /** Returns or throws only when every step has ended. The first runs on the calling thread. */
  static void run(int count, Disk.Step step) throws IOException {
    if (count == 1) {
      step.run(0);
      return;
    }
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    List<Thread> threads = new ArrayList<>(count);
    try {
      for (int i = 1; i < count; i++) {
        int index = i;
        Thread thread = new Thread(() -> attempt(step, index, failure), "heapstone-channel");
        threads.add(thread);
        thread.start();
      }
      if (count > 0) {
        attempt(step, 0, failure);
      }
    } finally {
      threads.forEach(Threads::join);
    }
    Throwable first = failure.get();
    if (first instanceof IOException e) {
      throw e;
    } else if (first instanceof RuntimeException e) {
      throw e;
    } else if (first != null) {
      throw (Error) first;
    }
  }

  private static void attempt(
      Disk.Step step, int index, AtomicReference<@Nullable Throwable> failure) {
    try {
      step.run(index);
    } catch (IOException | RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
  }
}
