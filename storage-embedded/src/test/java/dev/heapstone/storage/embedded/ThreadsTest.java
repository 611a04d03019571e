package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.SimulatedDisk.Op;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  /** It stores until the race has happened often enough, however long that takes. */
  @Test
  void aPlainCollectionThatChangesWhileItIsReadGivesACleanError() {
    Map<Integer, Integer> map = new HashMap<>();
    IntStream.range(0, 5000).forEach(i -> map.put(i, i));
    EmbeddedStorageManager storage = startRelaxed(map);
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> changes =
        inThread(
            () -> {
              for (int i = 0; !done.get(); i = (i + 1) % 1000) {
                map.compute(i, (key, value) -> value == null ? key : null);
              }
            });
    try {
      for (int failures = 0; failures < 20; ) {
        Storer storer = storage.createStorer();
        Throwable failure = catchThrowable(() -> storer.store(map));
        if (failure != null) {
          failures++;
          assertThat(failure)
              .isInstanceOf(PersistenceException.class)
              .hasMessageContainingAll("java.util.HashMap", "another thread changed it");
          assertThat(storer.isEmpty()).isTrue();
        }
      }
    } finally {
      done.set(true);
    }
    changes.join();
    map.put(-1, -1);
    storage.store(map);
    assertThat(reopenedRoot(map)).isEqualTo(map);
  }

  /**
   * Looking at the class of one value has another thread empty the map, in the middle of its
   * record.
   */
  @Test
  void aPlainCollectionThatChangesWhileItIsEncodedGivesAWholeRecord() {
    record Trigger(Object field) {}
    Map<Integer, Object> map = new HashMap<>();
    EmbeddedStorageFoundation foundation = EmbeddedStorage.Foundation(folder()).setRoot(map);
    foundation
        .getConnectionFoundation()
        .setReferenceFieldEagerEvaluator(
            (type, field) -> {
              inThread(map::clear).join();
              return false;
            });
    EmbeddedStorageManager storage = start(foundation);
    IntStream.range(0, 5000).forEach(i -> map.put(i, i == 100 ? new Trigger("first") : i));
    Map<Integer, Object> before = Map.copyOf(map);

    storage.store(map);

    assertThat(map).isEmpty();
    assertThat(reopenedRoot(map)).isEqualTo(before);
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

  /** Before JDK 24, a virtual thread that waits within a monitor blocks its carrier. */
  @Test
  void noMonitorIsHeldDuringACallToTheDisk() {
    SimulatedDisk disk = new SimulatedDisk(1);
    Set<Op> calls = EnumSet.noneOf(Op.class);
    Set<String> held = new HashSet<>();
    disk.fate =
        op -> {
          calls.add(op);
          held.addAll(monitorsHeld());
          return Outcome.DONE;
        };

    useEachFeature(disk);

    assertThat(calls).contains(Op.READ, Op.WRITE, Op.SYNC, Op.SYNC_DIRECTORY, Op.DELETE);
    assertThat(held).isEmpty();
    synchronized (disk) {
      assertThat(monitorsHeld()).as("a monitor would have been seen").hasSize(1);
    }
  }

  /** Leaves out a {@code Reader}'s own, which is a lock on the JDKs whose monitors pin. */
  @SuppressWarnings("deprecation") // threadId() needs Java 19
  private static List<String> monitorsHeld() {
    long[] self = {Thread.currentThread().getId()};
    ThreadInfo thread = ManagementFactory.getThreadMXBean().getThreadInfo(self, true, false)[0];
    return Stream.of(thread.getLockedMonitors())
        .map(monitor -> String.valueOf(monitor.getLockedStackFrame()))
        .filter(frame -> !frame.contains("java.io.Reader") && !frame.contains("StreamDecoder"))
        .toList();
  }

  private static void useEachFeature(SimulatedDisk disk) {
    Manager storage = Simulation.start(disk, Simulation.configuration());
    Map<Object, Lazy<Object>> map = new LazyHashMap<>(4, LazySegmentUnloader.Default(1));
    IntStream.range(0, 20).forEach(i -> map.put(new Box<>(i), Lazy.Reference(new Box<>(i))));
    storage.ensureRoot(() -> map);
    storage.exportCsv(Path.of("/device/tables"));
    storage.shutdown();

    try (Manager next = Simulation.start(disk, Simulation.configuration())) {
      Map<Object, Lazy<Object>> loaded = next.root();
      loaded.values().forEach(lazy -> assertThat(lazy.get()).isNotNull());
      loaded.put("stored", null);
      next.write(next::storeChanges);
      loaded.put("undone", null);
      Reloader.New(next).reloadDeep(loaded);
      next.importCsv(Path.of("/device/tables"));
      next.issueFullBackup(Path.of("/device/backup"));
      loaded.clear();
      next.store(loaded);
      next.issueFullGarbageCollection();
      next.issueFullFileCheck();
      assertThat(next.verify()).isEmpty();
    }
  }

  @Test
  void aThousandVirtualThreadsStoreAndLoadOnOneCarrier() throws Exception {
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
