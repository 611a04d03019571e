package dev.heapstone.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.embedded.EmbeddedStorage;

/** The workloads on {@code storeChanges()} when nothing has changed. */
final class Scans {
  private Scans() {}

  static void afterStore(Trial trial) {
    Model root = trial.generate();
    try (var storage = EmbeddedStorage.start(trial.folder())) {
      storage.setRoot(root);
      long start = System.nanoTime();
      storage.storeRoot();
      Trial.report("store", (System.nanoTime() - start) / 1e9);
      scan(storage);
    }
  }

  static void afterLoad(Trial trial) {
    try (var storage = EmbeddedStorage.start(trial.folder())) {
      scan(storage);
    }
  }

  private static void scan(StorageManager storage) {
    long start = System.nanoTime();
    int changes = storage.storeChanges();
    Trial.reportSecondsSince(start);
    start = System.nanoTime();
    changes += storage.storeChanges();
    Trial.report("again", (System.nanoTime() - start) / 1e9);
    if (changes != 0) {
      throw new IllegalStateException(changes + " objects count as changed");
    }
    Trial.report(requireNonNull(storage.<Model>root()).checksum());
  }
}
