package dev.heapstone.persistence.internal.lazy;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Tells one storage when to free memory.
 *
 * <p>What the heap holds at any moment is mostly garbage, so that says little. The live bytes are
 * estimated instead: what the last garbage collection has left, and what the storages have loaded
 * or stored since. The second part matters with a concurrent collector, as loads can fill the heap
 * before its next cycle ends.
 */
final class HeapPressure {
  /** The bytes that all storages have ever put behind lazy references. */
  private static final AtomicLong GROWN = new AtomicLong();

  // The estimate for this JVM, and what it is based on. The class's monitor guards them.
  private static long liveBytes;
  private static long grownAtEstimate;
  private static long collections;
  private static @Nullable LastCollection lastCollection;

  // The same when this storage was last told to free memory.
  private long answeredCollections = -1;
  private long answeredGrown;

  static void grew(long bytes) {
    GROWN.addAndGet(bytes);
  }

  /**
   * Whether more than a share of the heap is live. What is freed then shows only after the next
   * collection. So the answer is yes once for each collection, and again if the heap grows much
   * before the next.
   */
  boolean isAbove(double quota) {
    long most = Runtime.getRuntime().maxMemory();
    synchronized (HeapPressure.class) {
      if (quota == 0 || estimate((long) (most * quota / 2)) <= most * quota) {
        return false;
      }
      if (collections == answeredCollections
          && grownAtEstimate - answeredGrown < most * (1 - quota) / 4) {
        return false;
      }
      answeredCollections = collections;
      answeredGrown = grownAtEstimate;
      return true;
    }
  }

  /**
   * @param harmless up to so many bytes count as live without a closer look. An application with a
   *     roomy heap then never pays for setting up JMX
   */
  private static long estimate(long harmless) {
    long used = Heap.usedBytes();
    long grown = GROWN.get() - grownAtEstimate;
    grownAtEstimate += grown;
    if (used <= harmless) {
      liveBytes = used;
      return liveBytes;
    }
    lastCollection = lastCollection != null ? lastCollection : LastCollection.ofThisJvm();
    long left = lastCollection.bytesLeftIfNew();
    if (left >= 0) {
      collections++;
      // That collection may be older than the last estimate that went without a closer look.
      liveBytes = Math.max(left, Math.min(liveBytes, harmless));
    }
    liveBytes = Math.min(liveBytes + grown, used);
    return liveBytes;
  }
}
