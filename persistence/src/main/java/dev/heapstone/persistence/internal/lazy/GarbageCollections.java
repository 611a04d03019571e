package dev.heapstone.persistence.internal.lazy;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** What the JVM tells of its garbage collections. */
interface GarbageCollections {
  /** What kind of garbage a collection leaves behind. */
  enum Kind {
    /** None. */
    FULL,

    /** What was allocated while it ran. */
    CONCURRENT,

    /** That of the old generation. */
    YOUNG
  }

  record Result(Kind kind, long bytesLeft, long endTime) {}

  /** The latest of each collector that has run since the last call, oldest first. */
  List<Result> newResults();

  /**
   * Whether the heap can be full with half of it reported free, for the gaps beside large objects.
   */
  default boolean hidesPadding() {
    return false;
  }

  /** The share of the heap that can be live before each collection has to be a full one. */
  default double usableShare() {
    return 1;
  }

  /** Throws a {@link LinkageError} in a runtime without the module {@code jdk.management}. */
  static GarbageCollections reported() {
    return new Reported();
  }

  /** Needs no JMX, but also counts what was allocated since a collection. */
  static GarbageCollections guessed() {
    CollectionWatch watch = new CollectionWatch();
    return () ->
        watch.collected() ? List.of(new Result(Kind.YOUNG, Heap.usedBytes(), 0)) : List.of();
  }

  /** Asks the collectors. */
  final class Reported implements GarbageCollections {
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
    private final boolean isShenandoah =
        collectors.stream().anyMatch(collector -> collector.getName().startsWith("Shenandoah"));
    private final double usableShare =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getName().equals("PS Old Gen"))
            .mapToDouble(
                pool -> (double) pool.getUsage().getMax() / Runtime.getRuntime().maxMemory())
            .findFirst()
            .orElse(1);
    private final long[] counts = new long[collectors.size()];

    @Override
    public double usableShare() {
      return usableShare;
    }

    @Override
    public boolean hidesPadding() {
      return isShenandoah;
    }

    @Override
    public List<Result> newResults() {
      List<Result> results = new ArrayList<>(0);
      for (int i = 0; i < counts.length; i++) {
        GarbageCollectorMXBean collector = collectors.get(i);
        long count = collector.getCollectionCount();
        GcInfo latest = count == counts[i] ? null : collector.getLastGcInfo();
        if (latest != null) {
          results.add(
              new Result(kindOf(collector.getName()), bytesLeft(latest), latest.getEndTime()));
          results.sort(Comparator.comparingLong(Result::endTime));
        }
        counts[i] = count;
      }
      return results;
    }

    private static Kind kindOf(String collector) {
      return switch (collector) {
        case "MarkSweepCompact", "PS MarkSweep", "G1 Old Generation" -> Kind.FULL;
        case "Shenandoah Cycles", "ZGC Cycles", "ZGC Major Cycles" -> Kind.CONCURRENT;
        default -> Kind.YOUNG;
      };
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
