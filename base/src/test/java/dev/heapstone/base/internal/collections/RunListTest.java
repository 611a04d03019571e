package dev.heapstone.base.internal.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunListTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void behavesAsAList(int step) {
    Random random = new Random(step);
    RunList list = new RunList(step);
    List<Long> model = new ArrayList<>();
    long next = 0;
    for (int i = 0; i < 20_000; i++) {
      if (random.nextInt(50) == 0) {
        list.truncate(random.nextInt(model.size() + 1));
        model.subList(list.size(), model.size()).clear();
      }
      next = random.nextInt(4) == 0 ? random.nextLong() : next + step;
      int count = random.nextInt(10) == 0 ? random.nextInt(5) : 0;
      list.add(next, count);
      for (; count > 0; count--, next += step) {
        model.add(next);
      }
      list.add(next);
      model.add(next);
      int index = random.nextInt(model.size());
      assertThat(list.get(index)).isEqualTo(model.get(index));
      assertThat(list.size()).isEqualTo(model.size());
      int run = list.runFrom(index);
      assertThat(model.get(index + run - 1)).isEqualTo(model.get(index) + (long) step * (run - 1));
      int start = list.runStart(index);
      assertThat(list.runFrom(start)).isEqualTo(index - start + run);
      assertThat(start == 0 || list.runFrom(start - 1) == 1).isTrue();
    }
    assertThatThrownBy(() -> list.get(list.size())).isInstanceOf(IndexOutOfBoundsException.class);
  }
}
