package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.PersistenceException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class FuzzTest {
  @Test
  void changesThatPassTheChecksumsGiveOnlyTheExceptionsOfTheApi() {
    assertThat(FuzzTarget.use(new byte[0])).isNull();
    Random random = new Random(1);
    Set<String> kinds = new TreeSet<>();
    for (int run = 0; run < 2000; run++) {
      byte[] input = new byte[4 + random.nextInt(8)];
      random.nextBytes(input);
      try {
        kinds.add(String.valueOf(FuzzTarget.use(input)));
      } catch (RuntimeException | Error e) {
        throw new AssertionError("The input " + Arrays.toString(input), e);
      }
    }
    assertThat(kinds)
        .anyMatch(kind -> kind.contains("manifest-"))
        .anyMatch(kind -> kind.contains("does not hold record"))
        .anyMatch(kind -> kind.contains("Cannot load"));
  }

  @Test
  void aMemberWhoseHashHasNoEndIsAnErrorOfTheLoad() {
    assertThat(FuzzTarget.use(HexFormat.of().parseHex("6969b3252d58fc7a")))
        .isInstanceOf(PersistenceException.class)
        .hasMessageContainingAll("Cannot load", "HashSet")
        .hasRootCauseInstanceOf(StackOverflowError.class);
  }

  /** An input that fails is saved in {@code target}. */
  @Test
  @Tag("long")
  void soDoThoseThatJazzerFinds() throws Exception {
    String output =
        Jvm.run(
            Jvm.current(),
            List.of("-Xmx256m", "-Dorg.slf4j.simpleLogger.defaultLogLevel=off"),
            Class.forName("com.code_intelligence.jazzer.Jazzer"),
            "--target_class=" + FuzzTarget.class.getName(),
            "--instrumentation_includes=dev.heapstone.**",
            "--reproducer_path=target",
            "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.ReflectiveCall",
            "-artifact_prefix=target/",
            // On Linux a process inherits its parent's peak size, so only the heap and malloc are
            // limited.
            "-rss_limit_mb=0",
            "-malloc_limit_mb=1536",
            "-max_len=64",
            "-timeout=20",
            "-max_total_time=" + Integer.getInteger("fuzzSeconds", 600));
    assertThat(output).containsPattern("Done \\d+ runs");
    System.out.println(output.substring(output.lastIndexOf("Done ")));
  }
}
