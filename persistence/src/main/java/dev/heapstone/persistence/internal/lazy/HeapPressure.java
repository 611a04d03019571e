package dev.heapstone.persistence.internal.lazy;

import java.util.HashMap;
import java.util.Map;
import java.util.function.LongPredicate;

/** Tells one storage when to free memory. */
final class HeapPressure {
  private final LongPredicate isInMemory;

  /** By id, what this storage's large objects take beyond their size. Some may have left memory. */
  private final Map<Long, Long> padding = new HashMap<>();

  private long totalPadding;
  private int sizeAtPruning;
  private long collectionsAtPruning;

  // How things stood when the answer was last yes.
  private long collections = -1;
  private long grown;

  HeapPressure(LongPredicate isInMemory) {
    this.isInMemory = isInMemory;
  }

  synchronized void grew(HeapGrowth growth) {
    LiveHeap.JVM.grew(growth.bytes);
    if (!growth.padding.isEmpty()) {
      growth.padding.forEach(
          (id, bytes) -> totalPadding += padding.put(id, bytes) == null ? bytes : 0);
      if (padding.size() > 2 * sizeAtPruning) {
        prunePadding();
      }
    }
  }

  /**
   * Whether more than a share of the heap is live. What is freed then shows only after the next
   * collection. So the answer is yes once for each collection, and again if the heap grows much
   * before the next.
   */
  synchronized boolean isAbove(double quota) {
    long most = Runtime.getRuntime().maxMemory();
    LiveHeap.Estimate live = LiveHeap.JVM.estimate((long) (most * quota / 2));
    if (live.collections() != collectionsAtPruning) {
      collectionsAtPruning = live.collections();
      prunePadding();
    }
    boolean isAnswered =
        live.collections() == collections && live.grown() - grown < most * (1 - quota) / 4;
    if (isAnswered || live.bytes() + (live.hidesPadding() ? totalPadding : 0) <= most * quota) {
      return false;
    }
    collections = live.collections();
    grown = live.grown();
    return true;
  }

  /** The next answer does not depend on the last one. */
  synchronized void forgetAnswer() {
    collections = -1;
  }

  private void prunePadding() {
    padding.keySet().removeIf(id -> !isInMemory.test(id));
    sizeAtPruning = padding.size();
    totalPadding = padding.values().stream().mapToLong(bytes -> bytes).sum();
  }
}
