package dev.heapstone.benchmarks;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;

/** Seeded test data. */
final class Dice {
  private static final List<String> SYLLABLES =
      List.of("ka", "lo", "mi", "ren", "sta", "vu", "bor", "ni", "tel", "ash", "pe", "dun");

  private final SplittableRandom random = new SplittableRandom(1);

  int below(int bound) {
    return random.nextInt(bound);
  }

  <T> T pick(List<T> options) {
    return options.get(below(options.size()));
  }

  String words(int count) {
    StringBuilder text = new StringBuilder();
    for (int word = 0; word < count; word++) {
      text.append(word == 0 ? "" : " ");
      for (int left = 1 + below(3); left > 0; left--) {
        text.append(pick(SYLLABLES));
      }
    }
    return text.toString();
  }

  LocalDate date() {
    return LocalDate.ofEpochDay(below(20_000));
  }

  Instant instant() {
    return Instant.ofEpochMilli(1_600_000_000_000L + random.nextLong(200_000_000_000L));
  }

  BigDecimal amount() {
    return BigDecimal.valueOf(below(50_000), 2);
  }

  UUID uuid() {
    return new UUID(random.nextLong(), random.nextLong());
  }
}
