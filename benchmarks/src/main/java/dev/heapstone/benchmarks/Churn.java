package dev.heapstone.benchmarks;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import dev.heapstone.storage.StorageDataFileEvaluator;
import java.util.stream.Stream;
import java.util.Locale;
import java.nio.file.Files;
import java.util.Random;
import java.util.ArrayList;
import java.io.IOException;
import java.util.List;
import java.nio.file.Path;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.StorageRawFileStatistics;


import java.util.LongSummaryStatistics;
/** Replaces data as fast as it can, and prints what each use ratio costs. */
public final class Churn {
  private static final int SLOTS = 100_000;
  private static final int BYTES = 1000;
  private static final int SLOTS_IN_A_COMMIT = 20;

  /** How often the live data is replaced: first to level off, and then to be measured. */
  private static final int TURNOVERS = 10;

  private static final class Slot {
    Lazy<byte[]> content = Lazy.Reference(new byte[BYTES]);
  }

  private final Random random = new Random(1);
  private final List<Slot> slots = new ArrayList<>();
  private final EmbeddedStorageManager storage;
  private final LongSummaryStatistics disk = new LongSummaryStatistics();

  private Churn(Path folder, double ratio) {
    storage = EmbeddedStorage.start(slots, Storage.ConfigurationBuilder().setStorageFileProvider(Storage.FileProvider(folder))
        .setDataFileEvaluator(StorageDataFileEvaluator.New(ratio)));
  }

  /** The argument is a folder for scratch data. Run it with a heap of 256 MB. */
  public static void main(String[] args) throws IOException {
    System.out.println("| Use ratio | Disk / live data, mean | peak | after a full clean-up | Rewritten / committed | Heap, MB | Committed, MB/s |\n|--:|--:|--:|--:|--:|--:|--:|");
    for (double ratio : new double[] {0.5, 0.75, 0.9}) {
      Path folder = Files.createTempDirectory(Files.createDirectories(Path.of(args[0])), "churn");
      System.out.println("| " + ratio + new Churn(folder, ratio).measure());
      Comparison.delete(folder);
    }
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
      storage.issueFullFileCheck();
      StorageRawFileStatistics clean = storage.createStorageStatistics();
      double live = (double) clean.liveDataLength();
      double committed = (double) (after.committedDataLength() - before.committedDataLength());
      return String.format(Locale.ROOT, " | %.2f | %.2f | %.2f | %.2f | %d, then %d | %.0f |",
          disk.getAverage() / live, disk.getMax() / live, clean.totalDataLength() / live,
          (after.rewrittenDataLength() - before.rewrittenDataLength()) / committed, heapBefore, heapAfter, committed / 1e6 / seconds);
    }
  }

  private void churn(boolean measured) {
    for (int commit = 0; commit < TURNOVERS * SLOTS / SLOTS_IN_A_COMMIT; commit++) {
      List<Slot> changed = random.ints(SLOTS_IN_A_COMMIT, 0, SLOTS).mapToObj(slots::get).toList();
      changed.forEach(slot -> slot.content = Lazy.Reference(new byte[BYTES]));
      storage.storeAll(changed);
      changed.forEach(slot -> slot.content.clear());
      if (measured && commit % 20 == 0) {
        disk.accept(storage.createStorageStatistics().totalDataLength());
      }
    }
  }

  private static long heap() {
    System.gc();
    return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1_000_000;
  }
}
