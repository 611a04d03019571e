package dev.heapstone.persistence.internal.lazy;

/** Tells one storage when to clear half of its lazy references. */
final class HeapPressure {
  /** What this storage's loaded objects take beyond their size. */
  private long padding;

  // How things stood when the answer was last yes.
  private long collections = -1;
  private long grown;

  synchronized void grew(HeapGrowth growth) {
    LiveHeap.JVM.grew(growth.bytes);
    padding += growth.padding;
  }

  /**
   * Whether more than a share of the heap is live. What is freed then shows only after the next
   * collection. So the answer is yes once for each collection, and again if the heap grows much
   * before the next.
   */
  synchronized boolean isAbove(double quota) {
    if (quota == 0) {
      return false;
    }
    long most = Runtime.getRuntime().maxMemory();
    LiveHeap.Estimate live = LiveHeap.JVM.estimate((long) (most * quota / 2));
    boolean isAnswered =
        live.collections() == collections && live.grown() - grown < most * (1 - quota) / 4;
    if (isAnswered || live.bytes() + (live.hidesPadding() ? padding : 0) <= most * quota) {
      return false;
    }
    collections = live.collections();
    grown = live.grown();
    padding /= 2;
    return true;
  }
}
