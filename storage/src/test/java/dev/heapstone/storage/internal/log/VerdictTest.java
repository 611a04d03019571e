package dev.heapstone.storage.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  private static final long SETTLED = 4;

  /**
   * A block is its sequence and then whatever differs from a whole commit in channel 0: {@code c}
   * channel, {@code p} part, {@code s} shares, {@code e} epoch, {@code d} durable sequence, {@code
   * m1} more blocks follow, {@code t1} its file's header is torn.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          nothing after the manifest          | ''                      | 4 | false
          whole commits                       | 5, 6 d5, 7 d6           | 7 | false
          commits in turn over channels       | 5, 7, 6 c1              | 7 | false
          commits of different openings       | 5 e1, 6 e2 d5           | 6 | false
          a commit of several blocks          | 5 m1, 5 p1 m1, 5 p2     | 5 | false
          a commit of several shares          | 5 s2, 5 s2 c1           | 5 | false
          the last block is missing           | 5, 6 m1 d5              | 5 | false
          the first block is missing          | 5 p1                    | 4 | false
          a middle block is missing           | 5 m1, 5 p2              | 4 | false
          a share is missing                  | 5 s2                    | 4 | false
          a share does not end                | 5 s2, 5 s2 c1 m1        | 4 | false
          a share too many                    | 5, 5 c1                 | 4 | false
          a block after the last              | 5, 5 p1                 | 4 | false
          shares of two histories             | 5 s2 e1, 5 s2 c1 e2     | 4 | false
          a torn file header                  | 5 t1                    | 4 | false
          a gap after the durable commit      | 5, 7 d5                 | 5 | false
          a gap at the durable commit         | 5, 7 d6                 | 5 | true
          a durable commit lacks a block      | 5 m1, 6 d5              | 4 | true
          a durable commit lacks a share      | 5 s2, 6 d5              | 4 | true
          the witness is itself torn          | 6 m1 d5                 | 4 | true
          the witness has a torn file header  | 5 t1, 6 t1 d5           | 4 | true
          """)
  void decides(String row, String blocks, long keep, boolean damage) {
    List<Verdict.Found> found =
        Stream.of(blocks.split(", "))
            .filter(text -> !text.isEmpty())
            .map(VerdictTest::found)
            .toList();
    Verdict verdict = Verdict.of(SETTLED, found);
    assertThat(verdict.keep()).as(row).isEqualTo(keep);
    assertThat(verdict.isDamage()).as(row).isEqualTo(damage);
  }

  private static Verdict.Found found(String text) {
    Map<Character, Integer> values = new HashMap<>();
    for (String word : ("#" + text).split(" ", -1)) {
      values.put(word.charAt(0), Integer.valueOf(word.substring(1)));
    }
    Block block =
        new Block(
            1,
            Block.RECORDS,
            !values.containsKey('m'),
            values.get('#'),
            values.getOrDefault('e', 0),
            values.getOrDefault('d', 0),
            values.getOrDefault('s', 1),
            values.getOrDefault('p', 0));
    return new Verdict.Found(block, values.getOrDefault('c', 0), !values.containsKey('t'));
  }
}
