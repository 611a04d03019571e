package dev.heapstone.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StorageDataFileEvaluatorTest {
  private record File(
      long number, long totalLength, long dataLength, boolean isHeadFile, boolean hasSingleEntity)
      implements StorageLiveDataFile {}

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "at the ratio,          2000, 1500, false, false, true,  false",
    "below the ratio,       2000, 1499, false, false, true,  true",
    "at the minimum,        1024, 1024, false, false, true,  false",
    "too small,             1023, 1023, false, false, true,  true",
    "at the maximum,        4096, 4096, false, false, true,  false",
    "too large,             4097, 4097, false, false, true,  true",
    "one large entity,      9000, 8900, false, true,  true,  false",
    "one entity among gaps, 9000,  100, false, true,  true,  true",
    "a small head,           100,   90, true,  false, true,  false",
    "a head with gaps,      2000,  100, true,  false, true,  true",
    "a head to leave alone, 2000,  100, true,  false, false, false"
  })
  void picks(
      String name,
      long total,
      long data,
      boolean head,
      boolean single,
      boolean cleansHead,
      boolean expected) {
    assertThat(
            StorageDataFileEvaluator.New(1024, 4096, 0.75, cleansHead)
                .needsDissolving(new File(1, total, data, head, single)))
        .isEqualTo(expected);
  }

  @Test
  void whatIsNotGivenIsTheDefault() {
    for (StorageDataFileEvaluator evaluator :
        List.of(
            StorageDataFileEvaluator.New(),
            StorageDataFileEvaluator.New(0.75),
            StorageDataFileEvaluator.New(1 << 20, 8 << 20))) {
      assertThat(List.of(evaluator.fileMinimumSize(), evaluator.fileMaximumSize()))
          .containsExactly(1 << 20, 8 << 20);
      assertThat(
              List.of(evaluator.needsRetirement((8 << 20) - 1), evaluator.needsRetirement(8 << 20)))
          .containsExactly(false, true);
      assertThat(evaluator.needsDissolving(new File(1, 100, 74, true, false))).isTrue();
      assertThat(evaluator.needsDissolving(new File(1, 100, 75, true, false))).isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1023, 4096, 1, size",
    "1024, 2047, 1, size",
    "4096, 1024, 1, size",
    "2147483647, -2147483648, 1, size",
    "1024, 2048, 0, ratio",
    "1024, 2048, -1, ratio",
    "1024, 2048, 1.01, ratio",
    "1024, 2048, NaN, ratio"
  })
  void refusesWhatIsOutOfRange(int minimum, int maximum, double ratio, String cause) {
    assertThatThrownBy(() -> StorageDataFileEvaluator.New(minimum, maximum, ratio))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1, -1"})
  void soDoesTheHousekeepingController(long interval, long budget) {
    assertThatThrownBy(() -> Storage.HousekeepingController(interval, budget))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
