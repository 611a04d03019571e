package dev.heapstone.persistence.internal.lazy;

/** About how much heap the objects of some records take. */
public final class HeapGrowth {
  /** An object's header, and its entry in the registry. */
  private static final int OVERHEAD = 64;

  /** The size of Shenandoah's regions, unless a flag sets it. */
  private static final long REGION =
      Long.highestOneBit(
          Math.max(256 << 10, Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 2048)));

  long bytes;

  /** What large objects leave empty in their regions. */
  long padding;

  public void addRecord(int length) {
    long size = (long) length + OVERHEAD;
    bytes += size;
    if (size > REGION) {
      padding += REGION - size % REGION;
    } else if (size > REGION / 16) {
      padding += REGION % size / (REGION / size);
    }
  }
}
