package dev.heapstone.benchmarks;

import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyTreeMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The workloads on one lazy collection of short strings. The trial's model names its kind. */
final class LargeCollections {
  static final String LIST = "list";

  static final String SCATTERED_MAP = "scattered map";
  static final String TREE_MAP = "tree map";
  static final List<String> KINDS = List.of(LIST, "map", TREE_MAP, SCATTERED_MAP);

  private static final int ENTRIES_IN_A_COMMIT = 100_000;
  private static final int LOOK_UPS = 1000;

  private LargeCollections() {}

  static void build(Trial trial) throws Exception {
    long start = System.nanoTime();
    Object all = empty(trial);
    long total = 0;
    try (Database database = trial.open(all)) {
      for (int i = 0; i < trial.size(); i++) {
        add(all, i, trial);
        total += value(i).hashCode();
        if ((i + 1) % ENTRIES_IN_A_COMMIT == 0) {
          database.store(all);
        }
      }
      database.store(all);
    }
    Trial.reportSecondsSince(start);
    Trial.report(new Checksum().add(total));
  }

  static void iterate(Trial trial) throws Exception {
    long start = System.nanoTime();
    long total = 0;
    try (Database database = trial.open(null)) {
      for (Object row :
          database.root() instanceof Map<?, ?> map ? map.entrySet() : (List<?>) database.root()) {
        total += (row instanceof Map.Entry<?, ?> entry ? entry.getValue() : row).hashCode();
      }
    }
    Trial.reportSecondsSince(start);
    Trial.report(new Checksum().add(total));
  }

  static void lookUpAndAdd(Trial trial) throws Exception {
    try (Database database = trial.open(null)) {
      Object all = database.root();
      Dice dice = new Dice();
      long start = System.nanoTime();
      for (int left = LOOK_UPS; left > 0; left--) {
        int i = dice.below(trial.size());
        if (!value(i)
            .equals(
                all instanceof Map<?, ?> map ? map.get(key(i, trial)) : ((List<?>) all).get(i))) {
          throw new IllegalStateException("Entry " + i + " is wrong");
        }
      }
      Trial.reportSecondsSince(start);
      long before = bytesWritten();
      add(all, trial.size(), trial);
      database.store(all);
      Trial.report("kilobytes", (bytesWritten() - before) / 1e3);
    }
  }

  /**
   * By this process, as Linux counts them. The folder's size would not do, as housekeeping shrinks
   * it.
   */
  private static long bytesWritten() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/io")).stream()
        .filter(line -> line.startsWith("wchar: "))
        .mapToLong(line -> Long.parseLong(line.substring("wchar: ".length())))
        .sum();
  }

  private static Object empty(Trial trial) {
    if (trial.engine() == Engine.ECLIPSE_STORE) {
      return EclipseStore.lazyCollection(trial.model().equals(LIST));
    }
    return switch (trial.model()) {
      case LIST -> new LazyArrayList<>();
      case TREE_MAP -> new LazyTreeMap<>();
      default -> new LazyHashMap<>();
    };
  }

  @SuppressWarnings("unchecked") // they hold anything
  private static void add(Object all, int i, Trial trial) {
    if (all instanceof Map<?, ?> map) {
      ((Map<Object, Object>) map).put(key(i, trial), value(i));
    } else {
      ((List<Object>) all).add(value(i));
    }
  }

  private static Long key(int i, Trial trial) {
    return trial.model().equals(SCATTERED_MAP) ? i * 0x9E3779B97F4A7C15L : i;
  }

  private static String value(int i) {
    return "value " + i;
  }
}
