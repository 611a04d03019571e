package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import dev.heapstone.persistence.Persister;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RandomGraphTest extends StorageTestBase {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 60));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void reopensAsTheModelSays(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Object> root = new ArrayList<>();
    RandomGraph graph = new RandomGraph(random, root);
    // Some graphs are large enough for the ways that only large stores and loads take.
    for (int i = seed % 20 == 0 ? 60_000 : 20; i > 0; i--) {
      root.add(graph.change(graph.anyEntity()));
      graph.change(root);
    }
    EmbeddedStorageManager storage = start(foundation(random).setRoot(root));
    graph.commit(List.of(root), false);
    for (int run = 0; run < 3; run++) {
      for (int step = seed % 20 == 0 ? 5 : 60; step > 0; step--) {
        storeSomething(storage, graph, random);
      }
      storage.shutdown();
      storage = start(foundation(random));
      graph.compareAndAdopt(storage.root());
    }
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void changesAreStoredOrUndoneWithoutBeingNamed(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Object> root = new ArrayList<>();
    RandomGraph graph = new RandomGraph(random, root);
    EmbeddedStorageManager storage = start(foundation(random).setRoot(root));
    graph.commit(List.of(root), false);

    for (int run = 0; run < 6; run++) {
      for (int step = 0; step < 20; step++) {
        graph.change(graph.anyEntity());
        graph.change(storage.root());
      }
      if (run % 3 == 2) {
        Reloader.New(storage).reloadDeep(storage.root());
      } else {
        assertThat(storage.storeChanges()).isPositive();
        graph.commit(List.of(storage.<Object>root()), true);
        storage.shutdown();
        storage = start(foundation(random));
      }
      graph.compareAndAdopt(storage.root());
      assertThat(storage.unstoredChanges()).isEmpty();
    }
  }

  private EmbeddedStorageFoundation foundation(Random random) {
    return EmbeddedStorage.Foundation(
        configuration()
            .setDurability(Durability.RELAXED)
            .setChannelCountProvider(Storage.ChannelCountProvider(1 + random.nextInt(4)))
            .setDataFileEvaluator(Storage.DataFileEvaluator(1024, 8192 << random.nextInt(8))));
  }

  private static void storeSomething(Persister storage, RandomGraph graph, Random random) {
    graph.change(graph.anyEntity());
    List<Object> objects =
        Stream.generate(() -> graph.change(graph.anyEntity()))
            .limit(1 + random.nextInt(3))
            .toList();
    int way = random.nextInt(8);
    Storer storer = way == 0 ? storage.createEagerStorer() : storage.createLazyStorer();
    switch (way) {
      case 0, 1 -> {
        objects.forEach(storer::store);
        storer.commit();
      }
      case 2 -> {
        storer.storeAll(objects);
        return;
      }
      case 3 -> {
        assertThatThrownBy(
                () ->
                    storage.storeAll(objects.get(0), new Box<>(new Box<>(Thread.currentThread()))))
            .isInstanceOf(PersistenceExceptionTypeNotPersistable.class);
        return;
      }
      case 4 -> storage.storeAll(objects);
      default -> objects.forEach(storage::store);
    }
    graph.commit(objects, way == 0);
  }
}
