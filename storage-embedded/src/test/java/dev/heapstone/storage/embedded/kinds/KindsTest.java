package dev.heapstone.storage.embedded.kinds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.embedded.Jvm;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Writes every kind in one JVM, uses and changes it in a second, and finds the change in a third.
 */
class KindsTest {
  @TempDir Path folder;

  @ParameterizedTest(name = "written on JDK 25: {0}, read on JDK 25: {1}")
  @CsvSource({"false, false", "false, true", "true, false"})
  void everyKindComesBackWorking(boolean writerIsNewest, boolean readerIsNewest) throws Exception {
    Path writer = writerIsNewest ? Jvm.newest() : Jvm.current();
    Path reader = readerIsNewest ? Jvm.newest() : Jvm.current();
    String passed = " passed " + KindsProgram.kinds().size();

    assertThat(run(writer, "WRITE")).containsExactly("WRITE" + passed);
    assertThat(run(reader, "USE", "CHANGE")).containsExactly("USE" + passed, "CHANGE" + passed);
    assertThat(run(writer, "USE_CHANGED")).containsExactly("USE_CHANGED" + passed);
  }

  private List<String> run(Path jdk, String... steps) throws Exception {
    return Jvm.run(
            jdk,
            List.of(),
            KindsProgram.class,
            Stream.concat(Stream.of(folder), Stream.of(steps)).toArray())
        .lines()
        .toList();
  }
}
