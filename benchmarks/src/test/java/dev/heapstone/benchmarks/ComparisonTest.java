package dev.heapstone.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComparisonTest {
  @TempDir Path scratch;

  /** The suite itself fails unless each engine loads what it has stored. */
  @ParameterizedTest
  @EnumSource(names = {"BULK", "COMMITS", "LATENCY", "HUGE", "CHANGES"})
  void runsOnLittleDataAndCleansUp(Suite.Part part) throws Exception {
    Suite suite = new Suite(scratch.resolve("data"), 500);

    suite.run(part);

    assertThat(suite.tables()).anyMatch(table -> table.toString().contains("x |"));
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void aTableHasMediansRangesAndRatios() {
    Table table = new Table("Work", "ours", "theirs", "others");
    DoubleStream.of(3, 1, 2).forEach(sample -> table.add("store, s", 0, sample));
    table.add("store, s", 1, 1);

    assertThat(table.toString()).contains("| store, s | 2 (1-3) | 1 | 0.5x |  |");
    assertThat(Chart.of("Losses too", table.ratios())).contains(">store<", ">0.5x<");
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
