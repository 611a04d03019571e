package dev.heapstone.benchmarks;

import dev.heapstone.persistence.Persister;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;

/** The workloads of many commits, on a {@link Shop}. The trial's size is their number. */
final class Commits {
  private static final int OBJECTS = 10_000;
  private static final int LIST = 200_000;

  private Commits() {}

  static void oneObjectEach(Trial trial, int threads) throws Exception {
    Shop shop = Shop.generate(OBJECTS, new Dice());
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try (Database database = trial.open(shop)) {
      List<Callable<Integer>> tasks = new ArrayList<>();
      int each = shop.products.size() / threads;
      for (int thread = 0; thread < threads; thread++) {
        List<Shop.Product> own = shop.products.subList(thread * each, (thread + 1) * each);
        tasks.add(
            () -> {
              for (int i = 0; i < trial.size() / threads; i++) {
                sell(own.get(i % each), database);
              }
              return 0;
            });
      }
      long start = System.nanoTime();
      for (Future<Integer> task : pool.invokeAll(tasks)) {
        task.get();
      }
      Trial.reportSecondsSince(start);
    } finally {
      pool.shutdown();
    }
    Trial.report(shop.checksum());
  }

  private static void sell(Shop.Product product, Database database) throws Exception {
    product.stock--;
    database.store(product);
  }

  /** A list that is shuffled is no longer in the order of its elements' ids. */
  static void growingList(Trial trial, boolean shuffled) throws Exception {
    Shop shop = new Shop();
    Dice dice = new Dice();
    while (shop.products.size() < LIST) {
      addProduct(shop, dice);
    }
    try (Database database = trial.open(shop)) {
      if (shuffled) {
        Collections.shuffle(shop.products, new Random(1));
      }
      long start = System.nanoTime();
      for (int i = 0; i < trial.size(); i++) {
        addProduct(shop, dice);
        database.store(shop.products);
      }
      Trial.reportSecondsSince(start);
    }
    Trial.report(shop.checksum());
  }

  private static void addProduct(Shop shop, Dice dice) {
    shop.products.add(new Shop.Product(shop.products.size(), dice.words(4), dice.amount(), 1));
  }

  /**
   * Commits at rest, and then while a thread has the graph collected and rewritten without a pause.
   */
  static void latency(Trial trial) throws Exception {
    Shop shop = Shop.generate(50 * trial.size(), new Dice());
    var configuration =
        Storage.ConfigurationBuilder().setStorageFileProvider(Storage.FileProvider(trial.folder()));
    try (var storage = EmbeddedStorage.start(shop, configuration)) {
      percentile99(shop, storage, trial.size());
      Trial.report("resting", percentile99(shop, storage, trial.size()));
    }
    // With this ratio, any gap has its file dissolved.
    try (var storage =
        EmbeddedStorage.start(
            shop, configuration.setDataFileEvaluator(StorageDataFileEvaluator.New(1.0)))) {
      AtomicBoolean done = new AtomicBoolean();
      CompletableFuture<Void> housekeeping =
          CompletableFuture.runAsync(
              () -> {
                while (!done.get()) {
                  storage.issueFullGarbageCollection();
                  storage.issueFullFileCheck();
                }
              });
      Trial.report("busy", percentile99(shop, storage, trial.size()));
      Trial.report("rewritten", storage.createStorageStatistics().rewrittenDataLength() / 1e6);
      done.set(true);
      housekeeping.join();
    }
    Trial.report(shop.checksum());
  }

  /** In milliseconds. Orders lie in all files. */
  private static double percentile99(Shop shop, Persister storage, int commits) {
    Dice dice = new Dice();
    long[] nanos = new long[commits];
    for (int i = 0; i < commits; i++) {
      Shop.Order order = dice.pick(shop.orders);
      long start = System.nanoTime();
      storage.store(order);
      nanos[i] = System.nanoTime() - start;
    }
    Arrays.sort(nanos);
    return nanos[commits * 99 / 100] / 1e6;
  }
}
