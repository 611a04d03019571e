package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.records.Holdings;
import dev.heapstone.storage.internal.store.FileStore;
import org.jspecify.annotations.Nullable;

/**
 * Knows when to collect: after a commit, and when the JVM has dropped an object that kept garbage.
 */
final class Collector extends Chore {
  private final FileStore store;
  private final Holdings holdings;
  private final long fileSize;
  private @Nullable MarkAndSweep running;
  private @Nullable LongSet detached;
  private boolean released;
  private long frees;

  /** What survived the last round, or was there at the start. */
  private volatile long survived;

  /**
   * By what share of that the live bytes may grow. Rounds that find little garbage are spaced
   * widely.
   */
  private volatile double allowance = 0.25;

  Collector(FileStore store, Holdings holdings, long fileSize) {
    this.store = store;
    this.holdings = holdings;
    this.fileSize = fileSize;
    survived = store.index().liveBytes();
  }

  /** How many rounds have freed something. */
  long frees() {
    return frees;
  }

  @Override
  long changes() {
    return store.appender().committed();
  }

  @Override
  Round newRound(boolean onRequest) {
    detached = null;
    released = false;
    running = new MarkAndSweep(store, holdings);
    return running;
  }

  @Override
  boolean hasLeftovers() {
    if (detached != null && !released && holdings.mayHaveShrunk()) {
      released = !holdings.census().ids().containsAll(detached);
    }
    return released;
  }

  @Override
  double lag(long recent) {
    long before = survived;
    return (store.index().liveBytes() - recent - before) / (before * allowance + fileSize);
  }

  @Override
  void ended(boolean failed) {
    if (running != null && !failed) {
      detached = running.hasDetached ? running.detached : null;
      frees += running.hasFreed() ? 1 : 0;
      allowance =
          running.freedBytes > running.bytesAtStart / 32 ? 0.125 : Math.min(0.5, 2 * allowance);
      survived = Math.max(0, running.bytesAtStart - running.freedBytes);
    } else {
      survived = store.index().liveBytes();
    }
    running = null;
  }
}
