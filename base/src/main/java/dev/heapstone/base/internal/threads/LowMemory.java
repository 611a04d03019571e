package dev.heapstone.base.internal.threads;

import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Keeps a full heap or a full stack from breaking off work that must be done whole.
 *
 * <p>Most work allocates first and changes state last, and needs none of this. The rest cannot be
 * taken back, such as telling the index of a commit that is already on disk.
 */
public final class LowMemory {
  /** With at least 128 bytes in each frame of {@link #descend}, this is 12 KiB or more. */
  private static final int PROBE_DEPTH = 96;

  private static final long PATIENCE_NANOS = 5_000_000_000L;
  private static final long PAUSE_NANOS = 10_000_000;

  /** Always zeros, which the compiler cannot know. */
  private static final long[] ZEROS = new long[14];

  private static final Consumer<Runnable> RUN = Runnable::run;

  private LowMemory() {}

  /**
   * Throws a {@link StackOverflowError} now, unless the stack has room for the engine's own calls.
   * Call it before work that takes a lock: if the stack overflows in {@code ReentrantLock.lock},
   * that method throws with the lock held.
   */
  public static void checkStack() {
    probe(PROBE_DEPTH);
  }

  /** The same, but only for taking and releasing one lock. It is much quicker. */
  public static void checkStackForLock() {
    probe(PROBE_DEPTH / 8);
  }

  private static void probe(int depth) {
    if (descend(depth) != 0) {
      throw new AssertionError("nothing writes to the zeros");
    }
  }

  /** The numbers that it reads before the call wait on the stack, which makes its frames large. */
  private static long descend(int depth) {
    long[] z = ZEROS;
    return depth == 0
        ? 0
        : z[0]
            + (z[1]
                ^ (z[2]
                    + (z[3]
                        ^ (z[4]
                            + (z[5]
                                ^ (z[6]
                                    + (z[7]
                                        ^ (z[8]
                                            + (z[9]
                                                ^ (z[10]
                                                    + (z[11]
                                                        ^ (z[12]
                                                            + (z[13]
                                                                ^ descend(depth - 1))))))))))))));
  }

  /**
   * Runs a step, and runs it again while it fails for lack of heap, for five seconds at most. A
   * full heap mostly passes once the thread that has filled it has failed too.
   *
   * @param step must be safe to repeat. Keep it in a constant, since making a lambda takes heap
   */
  public static <T> void retry(T target, Consumer<T> step) {
    for (long start = System.nanoTime(); ; LockSupport.parkNanos(PAUSE_NANOS)) {
      try {
        step.accept(target);
        return;
      } catch (OutOfMemoryError e) {
        if (System.nanoTime() - start > PATIENCE_NANOS) {
          throw e;
        }
      }
    }
  }

  /** The same for a step that was made while there was still room. */
  public static void retry(Runnable step) {
    retry(step, RUN);
  }
}
