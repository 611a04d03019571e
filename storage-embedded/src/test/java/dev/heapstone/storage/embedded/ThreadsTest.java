package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.StorageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ThreadsTest extends StorageTestBase {
  private static final int THREADS = 6;

  private EmbeddedStorageManager startRelaxed(Object root) {
    return start(
        EmbeddedStorage.Foundation(configuration().setDurability(Durability.RELAXED))
            .setRoot(root));
  }

  @Test
  void sharedNewObjectsGetOneIdentity() {
    List<Box<Box<Integer>>> shared =
        IntStream.range(0, 500).mapToObj(i -> new Box<>(new Box<>(i))).toList();
    List<List<Object>> root = Stream.<List<Object>>generate(ArrayList::new).limit(THREADS).toList();
    EmbeddedStorageManager storage = startRelaxed(root);

    together(
        THREADS,
        thread -> {
          List<Object> mine = root.get(thread);
          Storer storer = storage.createStorer();
          for (Object next : shared) {
            mine.add(next);
            if (thread % 2 == 0) {
              storage.store(mine);
            } else {
              storer.store(mine);
              if (mine.size() % 7 == 0) {
                storer.clear();
              } else if (mine.size() % 5 == 0) {
                storer.commit();
              }
            }
          }
        });

    List<List<Object>> loaded = reopenedRoot(root);
    assertThat(loaded).containsOnly(loaded.get(0));
    assertThat(loaded.get(0)).usingRecursiveComparison().isEqualTo(shared);
  }

  @Test
  void noAdditionToAConcurrentMapIsLost() {
    Map<Integer, Box<Integer>> map = new ConcurrentHashMap<>();
    EmbeddedStorageManager storage = startRelaxed(map);
    together(
        THREADS,
        thread ->
            IntStream.range(0, 200)
                .forEach(
                    i -> {
                      map.put(i * THREADS + thread, new Box<>(i));
                      storage.store(map);
                    }));
    assertThat(reopenedRoot(map)).hasSize(200 * THREADS);
  }

  @Test
  void aPlainCollectionThatChangesGivesAWholeRecordOrACleanError() {
    Map<Integer, Integer> map = new HashMap<>();
    EmbeddedStorageManager storage = startRelaxed(map);
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> changes =
        inThread(
            () -> {
              for (int i = 0; !done.get(); i = (i + 1) % 5000) {
                map.compute(i, (key, value) -> value == null ? key : null);
              }
            });
    try {
      for (int i = 0; i < 500; i++) {
        Throwable failure = catchThrowable(() -> storage.store(map));
        if (failure != null) {
          assertThat(failure)
              .isInstanceOf(PersistenceException.class)
              .hasMessageContainingAll("java.util.HashMap", "another thread changed it");
        }
      }
    } finally {
      done.set(true);
    }
    changes.join();
    assertThat(reopenedRoot(map)).allSatisfy((key, value) -> assertThat(value).isEqualTo(key));
  }

  /** Looking at a new class calls the evaluator, which here needs a monitor that a storer holds. */
  @Test
  void aStoreThatWaitsForAMonitorBlocksNeitherStoresNorLoads() {
    record Unknown(Object field) {}
    List<Object> list = new ArrayList<>(List.of(Lazy.Reference(new Box<>("lazy"))));
    start(list).shutdown();
    CompletableFuture<Boolean> encoding = new CompletableFuture<>();
    EmbeddedStorageFoundation foundation = EmbeddedStorage.Foundation(folder()).setRoot(list);
    foundation
        .getConnectionFoundation()
        .setReferenceFieldEagerEvaluator(
            (type, field) -> {
              if (type == Unknown.class && encoding.complete(true)) {
                synchronized (list) {
                  return false;
                }
              }
              return false;
            });
    EmbeddedStorageManager storage = start(foundation);
    CompletableFuture<Void> other;
    synchronized (list) {
      list.add(new Unknown(null));
      other = inThread(() -> storage.store(list));
      encoding.join();
      list.add(((Lazy<?>) list.get(0)).get());
      storage.store(list);
    }
    other.join();
    assertThat(reopenedRoot(list)).hasSize(3);
  }

  @Test
  void anInterruptHarmsNobodyAndIsKept() {
    Box<Lazy<String>> root = new Box<>(null);
    HookedDisk disk = new HookedDisk();
    Thread.currentThread().interrupt();
    try {
      EmbeddedStorageManager storage = start(disk.foundation(configuration()).setRoot(root));
      assertThat(Thread.interrupted()).isTrue();
      root.value = Lazy.Reference("stored");
      disk.beforeNextWrite(Thread.currentThread()::interrupt);
      storage.store(root);
      inThread(() -> storage.store("another thread")).join();
      assertThat(reopenedRoot(root).value.get()).isEqualTo("stored");
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void aShutdownLetsEachStoreFinishOrRefusesIt() {
    List<Box<Integer>> counters = Stream.generate(() -> new Box<>(0)).limit(THREADS).toList();
    EmbeddedStorageManager storage = startRelaxed(counters);
    together(
        THREADS,
        thread -> {
          Box<Integer> counter = counters.get(thread);
          assertThatThrownBy(
                  () -> {
                    while (true) {
                      if (++counter.value == 300) {
                        storage.shutdown();
                      }
                      storage.store(counter);
                    }
                  })
              .isInstanceOf(StorageException.class)
              .hasMessageContaining("is shut down");
        });
    assertThat(reopenedRoot(counters))
        .zipSatisfy(
            counters, (stored, refused) -> assertThat(stored.value).isEqualTo(refused.value - 1));
  }

  @Test
  void virtualThreadsShareOneCarrier() throws Exception {
    assertThat(
            Jvm.run(
                Jvm.newest(),
                List.of("-Djdk.virtualThreadScheduler.maxPoolSize=1"),
                Virtual.class,
                folder()))
        .isEmpty();
    assertThat(reopen().<Map<Integer, Lazy<Integer>>>root())
        .hasSize(1000)
        .allSatisfy((key, lazy) -> assertThat(lazy.get()).isEqualTo(key));
  }

  static final class Virtual {
    public static void main(String[] args) throws ReflectiveOperationException {
      Executor virtual =
          (Executor) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
      Map<Integer, Lazy<Integer>> map = new ConcurrentHashMap<>();
      try (var storage = EmbeddedStorage.start(map, Path.of(args[0]))) {
        IntStream.range(0, 1000)
            .mapToObj(
                i ->
                    CompletableFuture.runAsync(
                        () -> {
                          map.put(i, Lazy.Reference(i));
                          storage.store(map);
                          map.get(i).clear();
                          assertThat(map.get(i).get()).isEqualTo(i);
                        },
                        virtual))
            .toList()
            .forEach(CompletableFuture::join);
      }
    }
  }
}
