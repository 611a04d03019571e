package dev.heapstone.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One round of all trials, in which the engines take turns. It fails if one loads anything but what
 * was stored.
 */
final class Suite {
  /** What can be run by itself. */
  enum Part {
    BULK,
    MEMORY,
    START,
    COMMITS,
    SYNCED,
    LIST,
    LAZY,
    SCALE,
    CHANNELS,
    HUGE,
    LATENCY,
    CHANGES,
    COLLECTIONS
  }

  private static final List<String> MODELS = List.of("shop", "forum");
  private static final int MILLION = 1_000_000;

  final Table peers = new Table("Workload", "Heapstone", "EclipseStore", "Kryo", "SQLite");
  private final Table processes =
      new Table("Whole process", "Heapstone", "EclipseStore", "Kryo", "SQLite");
  private final Table synced =
      new Table("Synced commits", "Heapstone", "append and force", "SQLite");
  private final Table scale = new Table("For each million objects", "of 1M", "of 10M");
  private final Table channels = new Table("Channels", "1", "2", "4");
  private final Table huge =
      new Table("50M lazy entities, 128 MB heap", "after a close", "after a kill");
  private final Table latency = new Table("Housekeeping", "at rest", "busy");

  private final Table changes =
      new Table("A million unchanged objects", "`storeChanges()`", "their first store");
  private final Table collections =
      new Table("Lazy collections", "Heapstone, 256 MB heap", "EclipseStore, default heap");
  private final Path folder;
  private final int divisor;

  /**
   * @param divisor makes all sizes this much smaller
   */
  Suite(Path folder, int divisor) {
    this.folder = folder;
    this.divisor = divisor;
  }

  List<Table> tables() {
    return List.of(peers, processes, synced, scale, channels, huge, latency, changes, collections);
  }

  void run(Part part) throws IOException, InterruptedException {
    switch (part) {
      case BULK -> bulk();
      case MEMORY -> memory();
      case START -> start();
      case COMMITS ->
          commits(
              peers,
              "50,000 unsynced one-object commits, s",
              Workload.COMMITS,
              50_000,
              Engine.HEAPSTONE_RELAXED,
              Engine.ECLIPSE_STORE,
              null,
              Engine.SQLITE_RELAXED);
      case SYNCED -> {
        commits(
            synced,
            "10,000 of one object, s",
            Workload.COMMITS,
            10_000,
            Engine.HEAPSTONE,
            Engine.BARE_FILE,
            Engine.SQLITE);
        commits(
            synced,
            "the same from 8 threads, s",
            Workload.COMMITS_FROM_8_THREADS,
            10_000,
            Engine.HEAPSTONE,
            Engine.BARE_FILE,
            Engine.SQLITE);
      }
      case LIST -> {
        commits(
            peers,
            "add to a list of 200,000 and store it, 200 times, s",
            Workload.GROWING_LIST,
            200,
            Engine.HEAPSTONE,
            Engine.ECLIPSE_STORE);
        commits(
            peers,
            "the same after a shuffle, s",
            Workload.SHUFFLED_LIST,
            200,
            Engine.HEAPSTONE,
            Engine.ECLIPSE_STORE);
      }
      case LAZY -> lazy();
      case SCALE -> scale();
      case CHANNELS -> channels();
      case HUGE -> huge();
      case LATENCY -> latency();
      case CHANGES -> changes();
      case COLLECTIONS -> collections();
    }
    Scratch.delete(folder);
  }

  private void bulk() throws IOException, InterruptedException {
    List<Engine> engines =
        List.of(Engine.HEAPSTONE, Engine.ECLIPSE_STORE, Engine.KRYO, Engine.SQLITE);
    for (String model : MODELS) {
      for (int column = 0; column < engines.size(); column++) {
        RoundTrip trip = roundTrip(engines.get(column), model, MILLION);
        peers.add(model + ": first store, s", column, trip.store.seconds());
        peers.add(model + ": load, walk, store one, s", column, trip.load.seconds());
        peers.add(model + ": size on disk, MB", column, trip.megabytes);
        processes.add(model + ": generate and store, s", column, trip.store.get("process"));
        processes.add(model + ": load, walk, store one, s", column, trip.load.get("process"));
      }
    }
  }

  private void memory() throws IOException, InterruptedException {
    for (String model : MODELS) {
      peers.add(model + ": engine's memory, MB", 0, memory(Engine.HEAPSTONE, model, MILLION));
      peers.add(model + ": engine's memory, MB", 1, memory(Engine.ECLIPSE_STORE, model, MILLION));
    }
  }

  private double memory(Engine engine, String model, int size)
      throws IOException, InterruptedException {
    return first(Workload.STORE_MEMORY, engine, model, size).get("megabytes");
  }

  private void start() throws IOException, InterruptedException {
    peers.add(
        "start on an empty folder, s",
        0,
        first(Workload.EMPTY_START, Engine.HEAPSTONE, "", 0).seconds());
    peers.add(
        "start on an empty folder, s",
        1,
        first(Workload.EMPTY_START, Engine.ECLIPSE_STORE, "", 0).seconds());
  }

  /** The engines are by column. */
  private void commits(
      Table table, String measure, Workload workload, int count, @Nullable Engine... engines)
      throws IOException, InterruptedException {
    for (int column = 0; column < engines.length; column++) {
      Engine engine = engines[column];
      if (engine == null || (engine == Engine.BARE_FILE && workload != Workload.COMMITS)) {
        continue;
      }
      Results written = first(workload, engine, "", count);
      if (engine != Engine.BARE_FILE) {
        after(written, Workload.LOAD);
      }
      table.add(measure, column, written.seconds());
    }
  }

  private void lazy() throws IOException, InterruptedException {
    List<Engine> engines = List.of(Engine.HEAPSTONE, Engine.ECLIPSE_STORE);
    for (int column = 0; column < engines.size(); column++) {
      Results written = first(Workload.LAZY_STORE, engines.get(column), "", 5 * MILLION);
      Results read = after(written, Workload.LAZY_START);
      peers.add("start with 5M entities behind `Lazy`, s", column, read.seconds());
      peers.add(
          "engine's memory after that start, MB",
          column,
          written.then(Workload.LAZY_START_MEMORY).get("megabytes"));
      peers.add("500 random `Lazy.get` of 1,000 objects, s", column, read.get("gets"));
      peers.add(
          "get and clear all 5,000 in turn, s", column, written.then(Workload.LAZY_SCAN).seconds());
    }
  }

  private void scale() throws IOException, InterruptedException {
    for (String model : MODELS) {
      for (int column = 0, millions = 1; column < 2; column++, millions *= 10) {
        RoundTrip trip = roundTrip(Engine.HEAPSTONE, model, millions * MILLION);
        scale.add(model + ": first store, s", column, trip.store.seconds() / millions);
        scale.add(model + ": load, walk, store one, s", column, trip.load.seconds() / millions);
        scale.add(model + ": size on disk, MB", column, trip.megabytes / millions);
        scale.add(
            model + ": engine's memory, MB",
            column,
            memory(Engine.HEAPSTONE, model, millions * MILLION) / millions);
      }
    }
  }

  private void channels() throws IOException, InterruptedException {
    List<Engine> engines =
        List.of(Engine.HEAPSTONE, Engine.HEAPSTONE_2_CHANNELS, Engine.HEAPSTONE_4_CHANNELS);
    for (int column = 0; column < engines.size(); column++) {
      RoundTrip trip = roundTrip(engines.get(column), "shop", MILLION);
      channels.add("shop: first store, s", column, trip.store.seconds());
      channels.add("shop: load, walk, store one, s", column, trip.load.seconds());
    }
    commits(
        channels,
        "10,000 synced commits from 8 threads, s",
        Workload.COMMITS_FROM_8_THREADS,
        10_000,
        engines.toArray(Engine[]::new));
  }

  private void huge() throws IOException, InterruptedException {
    Results written =
        first(Workload.LAZY_STORE_AND_KILL, Engine.HEAPSTONE, "", 50 * MILLION, "-Xmx128m");
    // The first start finds the kill, and ends with a close.
    for (int column = 1; column >= 0; column--) {
      Results read = after(written, Workload.LAZY_START, "-Xmx128m");
      huge.add("start, s", column, read.seconds());
      huge.add("500 random `Lazy.get`, s", column, read.get("gets"));
    }
  }

  private void latency() throws IOException, InterruptedException {
    Results written = first(Workload.LATENCY, Engine.HEAPSTONE, "", 20_000);
    after(written, Workload.LOAD);
    latency.add("99th percentile of 20,000 synced commits, ms", 0, written.get("resting"));
    latency.add("99th percentile of 20,000 synced commits, ms", 1, written.get("busy"));
    latency.add("rewritten meanwhile, MB", 1, written.get("rewritten"));
  }

  private void changes() throws IOException, InterruptedException {
    for (String model : MODELS) {
      Results stored = first(Workload.SCAN_AFTER_STORE, Engine.HEAPSTONE, model, MILLION);
      Results loaded = after(stored, Workload.SCAN_AFTER_LOAD);
      scan(model + ": straight after a start, s", loaded.seconds(), stored);
      scan(model + ": straight after that store, s", stored.seconds(), stored);
      scan(model + ": a second time, s", stored.get("again"), stored);
    }
  }

  private void scan(String measure, double seconds, Results stored) {
    changes.add(measure, 0, seconds);
    changes.add(measure, 1, stored.get("store"));
  }

  private void collections() throws IOException, InterruptedException {
    for (String kind : LargeCollections.KINDS) {
      int millions = kind.equals(LargeCollections.SCATTERED_MAP) ? 1 : 10;
      collection(0, Engine.HEAPSTONE, kind, millions, "-Xmx256m");
      if (!kind.equals(LargeCollections.TREE_MAP)) {
        collection(1, Engine.ECLIPSE_STORE, kind, millions);
      }
    }
  }

  private void collection(int column, Engine engine, String kind, int millions, String... options)
      throws IOException, InterruptedException {
    String name = kind + " of " + millions + "M: ";
    Results built = first(Workload.COLLECTION_BUILD, engine, kind, millions * MILLION, options);
    collections.add(name + "build and store, s", column, built.seconds());
    collections.add(
        name + "start and iterate, s",
        column,
        after(built, Workload.COLLECTION_ITERATE, options).seconds());
    Results used = built.then(Workload.COLLECTION_USE, options);
    collections.add(name + "1,000 random look-ups, s", column, used.seconds());
    collections.add(name + "one addition writes, kB", column, used.get("kilobytes"));
  }

  private record Results(Trial trial, Map<String, Double> values) {
    double get(String name) {
      return requireNonNull(values.get(name), name);
    }

    double seconds() {
      return get("seconds");
    }

    Results then(Workload workload, String... options) throws IOException, InterruptedException {
      Trial next = new Trial(workload, trial.engine(), trial.model(), trial.size(), trial.folder());
      return new Results(next, next.launch(options));
    }
  }

  private record RoundTrip(Results store, double megabytes, Results load) {}

  private RoundTrip roundTrip(Engine engine, String model, int size)
      throws IOException, InterruptedException {
    Results store = first(Workload.STORE, engine, model, size);
    return new RoundTrip(store, Scratch.size(folder) / 1e6, after(store, Workload.LOAD));
  }

  /** Runs on an empty folder. */
  private Results first(Workload workload, Engine engine, String model, int size, String... options)
      throws IOException, InterruptedException {
    Scratch.delete(Files.createDirectories(folder));
    Trial trial =
        new Trial(workload, engine, model, size / divisor, Files.createDirectories(folder));
    return new Results(trial, trial.launch(options));
  }

  private static Results after(Results written, Workload reader, String... options)
      throws IOException, InterruptedException {
    Results read = written.then(reader, options);
    if (read.get("checksum") != written.get("checksum")) {
      throw new IllegalStateException("Another graph was loaded after " + written.trial);
    }
    return read;
  }
}
