package dev.heapstone.base.entity;

import java.time.Duration;
import java.time.Instant;

/**
 * Decides which old versions an entity gives up. It is asked at each update of that entity, and is
 * stored with its context.
 *
 * @param <K> the versions' keys
 */
@FunctionalInterface
public interface EntityVersionCleaner<K> {
  /**
   * Whether the oldest version is to go. It is asked again until it says no, or only the present
   * state is left.
   *
   * @param successor the key of the version that replaced it
   * @param count how many versions there are, with the oldest and the present one
   */
  boolean drops(K oldest, K successor, long count);

  /** Keeps the newest versions, of which the present state is one. Throws for less than 1. */
  static <K> EntityVersionCleaner<K> AmountPreserving(long amount) {
    if (amount < 1) {
      throw new IllegalArgumentException("At least 1 version must be kept, not " + amount);
    }
    return new AmountCleaner<>(amount);
  }

  /** Keeps each version until it has been replaced for this long. Throws for a negative age. */
  static EntityVersionCleaner<Instant> AgePreservingInstant(Duration age) {
    if (age.isNegative()) {
      throw new IllegalArgumentException("The age to keep cannot be negative, but is " + age);
    }
    return new AgeCleaner(age);
  }
}
