package dev.heapstone.base.entity;

import java.time.Duration;
import java.time.Instant;

record AgeCleaner(Duration age) implements EntityVersionCleaner<Instant> {
  @Override
  public boolean drops(Instant oldest, Instant successor, long count) {
    return Duration.between(successor, Instant.now()).compareTo(age) > 0;
  }
}
