package dev.heapstone.base.internal.collections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrontierTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void visitsEachRowOnceHoweverTheListGrows(int seed) {
    Random random = new Random(seed);
    Frontier frontier = new Frontier();
    List<Integer> visited = new ArrayList<>();
    int rows = 100;
    while (frontier.advance(rows)) {
      for (int row = frontier.start(); row < frontier.end(); row++) {
        visited.add(row);
        rows += rows < 5000 && random.nextInt(20) == 0 ? random.nextInt(200) : 0;
      }
    }
    Collections.sort(visited);
    assertThat(visited).isEqualTo(IntStream.range(0, rows).boxed().toList());
  }

  @Test
  void takesWhatAWindowAddedBeforeTheNextWindow() {
    Frontier frontier = new Frontier();
    frontier.advance(1000);
    frontier.advance(1005);
    assertThat(frontier.start()).isEqualTo(1000);
    frontier.advance(1005);
    assertThat(frontier.start()).isEqualTo(Frontier.WINDOW);
  }
}
