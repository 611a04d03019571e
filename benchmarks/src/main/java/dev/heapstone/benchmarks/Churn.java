package dev.heapstone.benchmarks;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.stream.Stream;

/** Replaces data as fast as it can, and prints what each use ratio costs. */
public final class Churn {
  private static final int SLOTS = 100_000;
  private static final int BYTES = 1000;
  private static final int SLOTS_IN_A_COMMIT = 20;

  /** How often the live data is replaced: first to level off, and then to be measured. */
  private static final int TURNOVERS = 5;

  private enum Way {
    CHANGED("changed"),
    REPLACED("replaced"),
    REPLACED_WITH_GC("replaced, with `System.gc()` after each 10 MB");

    final String label;

    Way(String label) {
      this.label = label;
    }
  }

  private static final class Slot {
    Lazy<byte[]> content = Lazy.Reference(new byte[BYTES]);
  }

  private final Random random = new Random(1);
  private final List<Slot> slots = new ArrayList<>();
  private final EmbeddedStorageManager storage;
  private final LongSummaryStatistics disk = new LongSummaryStatistics();

  private final LongSummaryStatistics uncollected = new LongSummaryStatistics();
  private final Way way;

  private Churn(Path folder, double ratio, Way way) {
    this.way = way;
    storage =
        EmbeddedStorage.start(
            slots,
            Storage.ConfigurationBuilder()
                .setStorageFileProvider(Storage.FileProvider(folder))
                .setDataFileEvaluator(StorageDataFileEvaluator.New(ratio)));
  }

  /** The argument is a folder for scratch data. Run it with a heap of 256 MB. */
  public static void main(String[] args) throws IOException {
    System.out.println(
        "| Objects are | Use ratio | Disk, mean | Disk, peak | Uncollected, mean | Rewritten /"
            + " committed | Heap, MB | Committed, MB/s |\n"
            + "|---|--:|--:|--:|--:|--:|--:|--:|");
    for (double ratio : new double[] {0.5, 0.75, 0.9}) {
      run(Path.of(args[0]), Way.CHANGED, ratio);
    }
    run(Path.of(args[0]), Way.REPLACED, 0.75);
    run(Path.of(args[0]), Way.REPLACED_WITH_GC, 0.75);
  }

  private static void run(Path scratch, Way way, double ratio) throws IOException {
    Path folder = Files.createTempDirectory(Files.createDirectories(scratch), "churn");
    System.out.println("| " + way.label + " | " + ratio + new Churn(folder, ratio, way).measure());
    Scratch.delete(folder);
  }

  private String measure() {
    try (storage) {
      while (slots.size() < SLOTS) {
        List<Slot> added = Stream.generate(Slot::new).limit(SLOTS / 20).toList();
        slots.addAll(added);
        storage.store(slots);
        added.forEach(slot -> slot.content.clear());
      }
      churn(false);
      long heapBefore = heap();
      StorageRawFileStatistics before = storage.createStorageStatistics();
      long start = System.nanoTime();
      churn(true);
      double seconds = (System.nanoTime() - start) / 1e9;
      StorageRawFileStatistics after = storage.createStorageStatistics();
      long heapAfter = heap();
      storage.issueFullGarbageCollection();
      double live = (double) storage.createStorageStatistics().liveDataLength();
      double committed = (double) (after.committedDataLength() - before.committedDataLength());
      return String.format(
          Locale.ROOT,
          " | %.2f | %.2f | %.2f | %.2f | %d, then %d | %.0f |",
          disk.getAverage() / live,
          disk.getMax() / live,
          uncollected.getAverage() / live - 1,
          (after.rewrittenDataLength() - before.rewrittenDataLength()) / committed,
          heapBefore,
          heapAfter,
          committed / 1e6 / seconds);
    }
  }

  private void churn(boolean measured) {
    for (int commit = 0; commit < TURNOVERS * SLOTS / SLOTS_IN_A_COMMIT; commit++) {
      List<Slot> changed = random.ints(SLOTS_IN_A_COMMIT, 0, SLOTS).mapToObj(slots::get).toList();
      if (way != Way.CHANGED) {
        changed.forEach(slot -> slot.content = Lazy.Reference(new byte[BYTES]));
        storage.storeAll(changed);
      } else {
        List<byte[]> arrays = changed.stream().map(slot -> slot.content.get()).toList();
        arrays.forEach(array -> array[0]++);
        storage.storeAll(arrays);
      }
      changed.forEach(slot -> slot.content.clear());
      if (way == Way.REPLACED_WITH_GC && commit % 500 == 0) {
        System.gc();
      }
      if (measured && commit % 20 == 0) {
        StorageRawFileStatistics now = storage.createStorageStatistics();
        disk.accept(now.totalDataLength());
        uncollected.accept(now.liveDataLength());
      }
    }
  }

  private static long heap() {
    System.gc();
    return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1_000_000;
  }
}
