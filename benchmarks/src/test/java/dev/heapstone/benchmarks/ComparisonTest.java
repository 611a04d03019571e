package dev.heapstone.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComparisonTest {
  @TempDir Path scratch;

  /** The comparison itself fails unless both engines load what was generated. */
  @ParameterizedTest
  @ValueSource(strings = {"shop", "forum"})
  void runsOnASmallGraphAndCleansUp(String model) throws Exception {
    assertThat(Comparison.compare(model, 2000, 1, scratch))
        .hasSize(5)
        .allMatch(row -> row.endsWith("x |"));
    assertThat(scratch).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"shop", "forum"})
  void theChecksumNoticesOneChange(String name) {
    Model model = Model.generate(name, 2000);
    long before = model.checksum().hash();
    model.changeOne();
    assertThat(model.checksum().hash()).isNotEqualTo(before);
  }
}
