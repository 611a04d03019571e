package dev.heapstone.persistence.internal.lazy;

/** How full the JVM's heap is. */
public final class Heap {
  private Heap() {}

  /** The share of the maximum that is in use, garbage included. */
  public static double usedShare() {
    return (double) usedBytes() / Runtime.getRuntime().maxMemory();
  }

  static long usedBytes() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
