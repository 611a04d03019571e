package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.ObjectCopier;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ObjectCopierTest extends StorageTestBase {
  private final ObjectCopier copier = ObjectCopier.New();

  @Test
  void aCopyHasTheSameShapeAndSharesNothing() {
    for (int seed = 0; seed < 30; seed++) {
      List<Object> root = new ArrayList<>();
      RandomGraph graph = new RandomGraph(new Random(seed), root);
      for (int i = 0; i < 100; i++) {
        root.add(graph.change(graph.anyEntity()));
        graph.change(root);
      }
      graph.commit(List.of(root), false);

      List<Object> copy = copier.copy(root);

      assertThat(copy == root).isFalse();
      graph.compareAndAdopt(copy);
    }
  }

  @Test
  void neitherSideOfACopiedLazyCountsAsStored() {
    Lazy<Box<Lazy<String>>> original = Lazy.Reference(new Box<>(Lazy.Reference("text")));

    var copy = copier.copy(original);

    assertThat(copy.peek()).isNotSameAs(original.get());
    assertThat(copy.peek().value.peek()).isEqualTo("text");
    assertThat(List.of(original, original.get().value, copy, copy.get().value))
        .noneMatch(lazy -> lazy.isStored());
  }

  @Test
  void aCopyOfAStoredCollectionOutlivesItsStorageAndCanBeStored() {
    Set<Box<Integer>> given = new LazyHashSet<>(2, LazySegmentUnloader.Default(0));
    IntStream.range(0, 9).forEach(i -> given.add(new Box<>(i)));
    start(given);
    var storage = reopen();

    Set<Box<Integer>> copy = copier.copy(storage.root());

    assertThat(storage.unstoredChanges()).isEmpty();
    storage.shutdown();
    for (Set<Box<Integer>> set : List.of(copy, roundTrip(copier.copy(copy)))) {
      assertThat(List.copyOf(set)).hasSize(9).allMatch(set::contains);
    }
  }

  @Test
  void handlersApplyAndRefusalsHaveAPath() {
    var handler =
        PersistenceTypeHandler.For(Thread.class)
            .field("name", String.class, Thread::getName)
            .create(stored -> new Thread(stored.<String>get("name")));
    Box<Thread> box = new Box<>(new Thread("worker"));

    assertThat(ObjectCopier.New(handler).copy(box).value.getName()).isEqualTo("worker");
    assertThatThrownBy(() -> copier.copy(box)).hasMessageContaining("Box.value");
    assertThatThrownBy(() -> copier.copy(new Box<>(start(1))))
        .hasMessageContaining("part of the running storage");
  }

  @Test
  void threadsShareACopier() {
    together(
        4,
        thread ->
            IntStream.range(0, 500)
                .forEach(
                    i -> {
                      Object original =
                          List.of(
                              thread,
                              Map.of(i, DayOfWeek.of(1 + i % 7)),
                              Optional.of("x".repeat(i)));
                      assertThat(copier.copy(original)).isEqualTo(original);
                    }));
  }
}
