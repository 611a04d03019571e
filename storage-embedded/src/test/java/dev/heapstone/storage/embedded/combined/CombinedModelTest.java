package dev.heapstone.storage.embedded.combined;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.embedded.Jvm;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Runs random programs that combine the public features, with failures from inside, and compares
 * memory and disk with what the manual says. {@code -Dprograms} sets how many, and {@code -Dseed}
 * replays one.
 *
 * <p>Read {@link Operation} first, then {@link Program}. The manual's rules are in {@link Oracle},
 * {@link Reach} and {@link OpenStorer}.
 */
class CombinedModelTest {
  /** Each operation, event and source of faults must count once in so many programs. */
  private static final int PROGRAMS_PER_EFFECT = 20;

  /** The programs collect garbage about a thousand times, which is quick only in a small heap. */
  private static final List<String> JVM_OPTIONS =
      List.of(
          "-Xmx256m",
          "-Xmn32m",
          "-XX:SurvivorRatio=2",
          "-XX:+UseSerialGC",
          "-XX:TieredStopAtLevel=1",
          "-Dorg.slf4j.simpleLogger.defaultLogLevel=off");

  @Test
  void noMixOfCallsAndFailuresLosesAChange() throws Exception {
    Long seed = Long.getLong("seed");
    long first = seed == null ? 0 : seed;
    int count = seed == null ? Integer.getInteger("programs", 120) : 1;
    Jvm.run(Jvm.current(), JVM_OPTIONS, Programs.class, first, count);
  }

  /** Takes the first seed and the number of programs. It exits with an error if one fails. */
  static final class Programs {
    public static void main(String[] args) {
      long first = Long.parseLong(args[0]);
      int count = Integer.parseInt(args[1]);
      Map<Enum<?>, Integer> effects = new LinkedHashMap<>();
      Stream.of(Operation.values(), Event.values(), Fault.Source.values())
          .flatMap(Stream::of)
          .forEach(effect -> effects.put(effect, 0));

      for (long seed = first; seed < first + count; seed++) {
        new Program(seed, effect -> effects.merge(effect, 1, Integer::sum)).run();
      }

      effects.values().removeIf(times -> times >= count / PROGRAMS_PER_EFFECT);
      assertThat(effects).as("what has had too little effect in %d programs", count).isEmpty();
    }
  }
}
