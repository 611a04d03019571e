package dev.heapstone.benchmarks;

/**
 * What a {@link Trial} does. Those that write, and those that read after them, report a checksum.
 */
enum Workload {
  STORE,
  LOAD,
  STORE_MEMORY,
  EMPTY_START,
  COMMITS,
  COMMITS_FROM_8_THREADS,
  LATENCY,
  GROWING_LIST,
  SHUFFLED_LIST,
  LAZY_STORE,
  LAZY_STORE_AND_KILL,
  LAZY_START,
  LAZY_SCAN,
  LAZY_START_MEMORY,
  SCAN_AFTER_STORE,
  SCAN_AFTER_LOAD,
  COLLECTION_BUILD,
  COLLECTION_ITERATE,
  COLLECTION_USE;

  void run(Trial trial) throws Exception {
    switch (this) {
      case STORE -> Bulk.store(trial);
      case LOAD -> Bulk.load(trial);
      case STORE_MEMORY -> Bulk.memory(trial);
      case EMPTY_START -> Bulk.emptyStart(trial);
      case COMMITS -> Commits.oneObjectEach(trial, 1);
      case COMMITS_FROM_8_THREADS -> Commits.oneObjectEach(trial, 8);
      case LATENCY -> Commits.latency(trial);
      case GROWING_LIST -> Commits.growingList(trial, false);
      case SHUFFLED_LIST -> Commits.growingList(trial, true);
      case LAZY_STORE -> Lazies.store(trial, false);
      case LAZY_STORE_AND_KILL -> Lazies.store(trial, true);
      case LAZY_START -> Lazies.startAndGet(trial);
      case LAZY_SCAN -> Lazies.scan(trial);
      case LAZY_START_MEMORY -> Lazies.memory(trial);
      case SCAN_AFTER_STORE -> Scans.afterStore(trial);
      case SCAN_AFTER_LOAD -> Scans.afterLoad(trial);
      case COLLECTION_BUILD -> LargeCollections.build(trial);
      case COLLECTION_ITERATE -> LargeCollections.iterate(trial);
      case COLLECTION_USE -> LargeCollections.lookUpAndAdd(trial);
    }
  }
}
