package dev.heapstone.base.entity;

import java.time.Duration;
import java.time.Instant;

record AgeCleaner(Duration age) implements EntityVersionCleaner<Instant> {
  @Override
  public boolean drops(Instant oldest, long count) {
    return Duration.between(oldest, Instant.now()).compareTo(age) > 0;
  }
}
