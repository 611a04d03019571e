package dev.heapstone.storage.internal.log;

import java.util.SplittableRandom;

/** Numbers that tell storages and openings apart. They need not be secret, only different. */
public final class Unique {
  private Unique() {}

  /** Seeded by both clocks, which spares each start the cost of {@code SecureRandom}. */
  public static long next() {
    return new SplittableRandom().nextLong() ^ new SplittableRandom(System.nanoTime()).nextLong();
  }
}
