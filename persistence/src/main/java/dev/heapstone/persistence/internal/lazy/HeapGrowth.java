package dev.heapstone.persistence.internal.lazy;

import java.util.HashMap;
import java.util.Map;

/** About how much heap the objects of some records take. */
public final class HeapGrowth {
  /** An object's header, and its entry in the registry. */
  private static final int OVERHEAD = 64;

  /** The size of Shenandoah's regions, unless a flag sets it. */
  private static final long REGION =
      Long.highestOneBit(
          Math.max(256 << 10, Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 2048)));

  long bytes;

  /** By id, what each large object leaves empty in its regions. */
  final Map<Long, Long> padding = new HashMap<>(0);

  public void addRecord(long id, int length) {
    long size = (long) length + OVERHEAD;
    bytes += size;
    if (size > REGION / 16) {
      padding.put(id, size > REGION ? REGION - size % REGION : REGION % size / (REGION / size));
    }
  }
}
