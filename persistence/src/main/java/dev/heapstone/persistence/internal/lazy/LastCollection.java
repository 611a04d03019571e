package dev.heapstone.persistence.internal.lazy;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Tells how much of the heap the JVM's latest garbage collection has left in use. */
interface LastCollection {
  /** The bytes, or -1 if no collection has ended since the last call. */
  long bytesLeftIfNew();

  static LastCollection ofThisJvm() {
    if (ModuleLayer.boot().findModule("jdk.management").isPresent()) {
      return new Reported();
    }
    // A runtime without JMX. This counts what was allocated since the collection too.
    CollectionWatch watch = new CollectionWatch();
    return () -> watch.collected() ? Heap.usedBytes() : -1;
  }

  /** Asks the collectors. */
  final class Reported implements LastCollection {
    private final List<GarbageCollectorMXBean> collectors =
        ManagementFactory.getPlatformMXBeans(GarbageCollectorMXBean.class).stream()
            // These report single pauses of a cycle that is still running.
            .filter(
                bean ->
                    !bean.getName().endsWith("Pauses")
                        && !bean.getName().equals("G1 Concurrent GC"))
            .toList();
    private final List<String> heapPools =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .map(MemoryPoolMXBean::getName)
            .toList();
    private long count;

    @Override
    public long bytesLeftIfNew() {
      long before = count;
      count = 0;
      for (GarbageCollectorMXBean collector : collectors) {
        count += collector.getCollectionCount();
      }
      return count == before
          ? -1
          : collectors.stream()
              .map(GarbageCollectorMXBean::getLastGcInfo)
              .filter(Objects::nonNull)
              .max(Comparator.comparingLong(GcInfo::getEndTime))
              .map(this::bytesLeft)
              .orElse(-1L);
    }

    private long bytesLeft(GcInfo collection) {
      return heapPools.stream()
          .map(collection.getMemoryUsageAfterGc()::get)
          .filter(Objects::nonNull)
          .mapToLong(MemoryUsage::getUsed)
          .sum();
    }
  }
}
