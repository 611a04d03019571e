package dev.heapstone.cache.internal;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import javax.cache.management.CacheStatisticsMXBean;

/** Counts while it is enabled. */
final class Statistics implements CacheStatisticsMXBean {
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private final LongAdder puts = new LongAdder();
  private final LongAdder removals = new LongAdder();
  private final LongAdder evictions = new LongAdder();
  private final LongAdder getNanos = new LongAdder();
  private final LongAdder putNanos = new LongAdder();
  private final LongAdder removeNanos = new LongAdder();
  volatile boolean isEnabled;

  /** The time to pass back, which is read only if it is needed. */
  long start() {
    return isEnabled ? System.nanoTime() : 0;
  }

  void countGet(boolean isHit, long start) {
    count(isHit ? hits : misses, 1, getNanos, start);
  }

  void countPuts(int count, long start) {
    count(puts, count, putNanos, start);
  }

  void countRemovals(int count, long start) {
    count(removals, count, removeNanos, start);
  }

  void countEviction() {
    if (isEnabled) {
      evictions.increment();
    }
  }

  private static void count(LongAdder counter, int count, LongAdder nanos, long start) {
    if (start != 0 && count > 0) {
      counter.add(count);
      nanos.add(System.nanoTime() - start);
    }
  }

  @Override
  public void clear() {
    List.of(hits, misses, puts, removals, evictions, getNanos, putNanos, removeNanos)
        .forEach(LongAdder::reset);
  }

  private static float ratio(double part, long whole) {
    return whole == 0 ? 0 : (float) (part / whole);
  }

  @Override
  public long getCacheHits() {
    return hits.sum();
  }

  @Override
  public long getCacheMisses() {
    return misses.sum();
  }

  @Override
  public long getCacheGets() {
    return hits.sum() + misses.sum();
  }

  @Override
  public long getCachePuts() {
    return puts.sum();
  }

  @Override
  public long getCacheRemovals() {
    return removals.sum();
  }

  @Override
  public long getCacheEvictions() {
    return evictions.sum();
  }

  @Override
  public float getCacheHitPercentage() {
    return ratio(100.0 * hits.sum(), getCacheGets());
  }

  @Override
  public float getCacheMissPercentage() {
    return ratio(100.0 * misses.sum(), getCacheGets());
  }

  @Override
  public float getAverageGetTime() {
    return ratio(getNanos.sum() / 1e3, getCacheGets());
  }

  @Override
  public float getAveragePutTime() {
    return ratio(putNanos.sum() / 1e3, puts.sum());
  }

  @Override
  public float getAverageRemoveTime() {
    return ratio(removeNanos.sum() / 1e3, removals.sum());
  }
}
