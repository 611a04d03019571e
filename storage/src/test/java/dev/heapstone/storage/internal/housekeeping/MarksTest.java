package dev.heapstone.storage.internal.housekeeping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.storage.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MarksTest {
  @Test
  void handsOutEachKeptIdOnceBeforeItCanBeSealed() {
    Random random = new Random(1);
    Marks marks = new Marks();
    List<Long> kept = new ArrayList<>();
    List<Long> followed = new ArrayList<>();
    for (int round = 0; round < 50 || !marks.seal(); round++) {
      for (int i = 0; i < 40 && round < 50; i++) {
        long id = 1 + (long) random.nextInt(1000) * (random.nextBoolean() ? 1 : 3000);
        kept.add(id);
        marks.keep(id);
      }
      LongStream.of(marks.next(16)).forEach(followed::add);
    }

    assertThat(followed.stream().sorted().toList())
        .isEqualTo(kept.stream().distinct().sorted().toList());
  }

  /** Otherwise the id would count as followed, and what it refers to would be freed. */
  @Test
  void marksAreNotSealedWithoutAnIdThatAThreadHasFailedToKeep() {
    // Classes are loaded while there is room.
    LongStream.of(9000, 5000, 1).forEach(new Marks()::keep);
    Marks marks = new Marks();
    marks.keep(9000);
    assertThat(marks.next(10)).containsExactly(9000);

    keepWithLeastStack(marks, 9001);

    // Once the JIT compiler has inlined enough, the stack overflows before a mark is touched.
    assertThat(marks.next(10))
        .satisfiesAnyOf(
            ids -> assertThat(ids).containsExactly(9001),
            ids ->
                assertThatThrownBy(marks::seal)
                    .isInstanceOf(StorageException.class)
                    .hasMessageContaining("frees nothing"));
  }

  /** Overflows the stack, and tries again in each frame on the way back. */
  @SuppressWarnings("InfiniteRecursion")
  private static void keepWithLeastStack(Marks marks, long id) {
    try {
      keepWithLeastStack(marks, id);
    } catch (StackOverflowError e) {
      marks.keep(id);
    }
  }
}
