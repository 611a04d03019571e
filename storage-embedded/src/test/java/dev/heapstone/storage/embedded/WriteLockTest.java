package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.LazyReferenceManager;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Vector;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What is loaded within {@code write} stays in memory until it ends, unless the heap runs short.
 */
class WriteLockTest extends StorageTestBase {
  private static final String MISSED = "storeChanges() may have missed changes";

  private static List<Box<Integer>> boxes(int keepLoaded) {
    List<Box<Integer>> list = new LazyArrayList<>(10, LazySegmentUnloader.Default(keepLoaded));
    IntStream.range(0, 300).forEach(i -> list.add(new Box<>(0)));
    return list;
  }

  @ParameterizedTest(name = "keeps {0} segments, restarted: {1}, parallel: {2}")
  @CsvSource({"0, true, false", "3, true, false", "3, false, false", "3, true, true"})
  void storeChangesFindsEachElementThatALoopHasChanged(
      int keepLoaded, boolean restarts, boolean parallel) {
    EmbeddedStorageManager first = start(boxes(keepLoaded));
    EmbeddedStorageManager storage = restarts ? reopen() : first;
    List<Box<Integer>> list = storage.root();
    int changed =
        storage.write(
            () -> {
              storage.write(
                  () ->
                      (parallel ? list.parallelStream() : list.stream())
                          .forEach(box -> box.value++));
              System.gc();
              return storage.storeChanges();
            });
    assertThat(changed).isEqualTo(300);
    assertThat(reopenedRoot(list)).hasSize(300).allMatch(box -> box.value == 1);
  }

  @Test
  void aChangeOutlastsAClearAndAStartWithinTheWrite() {
    start(new Box<>(Lazy.Reference(new Box<>("old"))));
    EmbeddedStorageManager storage = reopen();
    storage.shutdown();
    storage.write(
        () -> {
          Lazy<Box<String>> lazy = storage.start().<Box<Lazy<Box<String>>>>root().value;
          lazy.get().value = "new";
          lazy.clear();
          System.gc();
          assertThat(storage.storeChanges()).isOne();
        });
  }

  @ParameterizedTest(name = "the elements are in memory before: {0}")
  @ValueSource(booleans = {false, true})
  void soDoesAChangeToAnObjectThatIsTakenOutOfWhatWasLoaded(boolean areInMemory) {
    List<Box<Integer>> all = boxes(3);
    start(List.of(all, Lazy.Reference(new ArrayDeque<>(all))));
    EmbeddedStorageManager storage = reopen();
    List<Object> before =
        new ArrayList<>(areInMemory ? storage.<List<List<?>>>root().get(0) : List.of());
    storage.write(
        () -> {
          Deque<Box<Integer>> queue = storage.<List<Lazy<Deque<Box<Integer>>>>>root().get(1).get();
          assertThat(before).hasSize(areInMemory ? 300 : 0);
          before.clear();
          while (!queue.isEmpty()) {
            queue.remove().value++;
          }
          System.gc();
          storage.storeChanges();
        });
    assertThat(reopen().<List<List<Box<Integer>>>>root().get(0))
        .hasSize(300)
        .allMatch(box -> box.value == 1);
  }

  @ParameterizedTest(name = "again within write: {0}")
  @ValueSource(booleans = {false, true})
  void afterAFailedStoreChangesTheNextOneFindsThemAll(boolean withinWrite) {
    Box<Object> other = new Box<>(null);
    List<Box<Integer>> list = boxes(3);
    EmbeddedStorageManager storage = start(List.of(list, other));
    other.value = Thread.currentThread();
    assertThatThrownBy(
            () ->
                storage.write(
                    () -> {
                      list.forEach(box -> box.value++);
                      storage.storeChanges();
                    }))
        .isInstanceOf(PersistenceException.class);
    storage.write(() -> other.value = null);
    System.gc();
    int changed = withinWrite ? storage.write(storage::storeChanges) : storage.storeChanges();
    assertThat(changed).isEqualTo(300);
    awaitCollection(
        storage.read(
            () -> {
              WeakReference<Object> first = new WeakReference<>(list.get(0));
              list.forEach(box -> {});
              return first;
            }));
  }

  @Test
  void anEagerStorerReachesWhatWasUnloadedWithinTheWrite() {
    List<Box<Integer>> list = boxes(3);
    EmbeddedStorageManager storage = start(list);
    storage.write(
        () -> {
          list.forEach(box -> box.value++);
          Storer eager = storage.createEagerStorer();
          eager.store(list);
          eager.commit();
        });
    assertThat(reopenedRoot(list)).hasSize(300).allMatch(box -> box.value == 1);
  }

  @Test
  void aLoopMayChangeItsElementAfterWorkThatShortensTheHeapAndBatchesNeedNoRelease()
      throws Exception {
    assertThat(
            Jvm.run(
                Jvm.current(),
                List.of("-XX:TieredStopAtLevel=1", "-Xmx40m", "-XX:+UseParallelGC"),
                Totals.class,
                folder()))
        .startsWith("in batches 60")
        .endsWith("at once 60");
  }

  static final class Totals {
    long total;
    final List<Lazy<byte[]>> parts =
        Stream.generate(() -> Lazy.Reference(new byte[100_000])).limit(10).toList();

    void addUp() {
      total += parts.stream().mapToLong(part -> part.get().length).sum();
    }

    public static void main(String[] args) {
      List<Totals> all = new LazyArrayList<>(1);
      try (var storage = EmbeddedStorage.start(all, Path.of(args[0]))) {
        for (int i = 0; i < 60; i++) {
          all.add(new Totals());
          storage.store(all);
        }
        int changed =
            IntStream.range(0, 60)
                .map(
                    i ->
                        storage.write(
                            () -> {
                              all.get(i).addUp();
                              return storage.storeChanges();
                            }))
                .sum();
        System.err.println("in batches " + changed);
        changed =
            storage.write(
                () -> {
                  all.forEach(Totals::addUp);
                  System.gc();
                  return storage.storeChanges();
                });
        System.err.println("at once " + changed);
      }
    }
  }

  @Test
  void aChangeToWhatWasPickedBeforeTheWriteOutlastsItsUnloading() {
    EmbeddedStorageManager storage = start(boxes(3));
    List<Box<Integer>> list = storage.root();
    Deque<Box<Integer>> picked = new ArrayDeque<>(list.subList(0, 20));
    storage.write(
        () -> {
          while (!picked.isEmpty()) {
            picked.remove().value++;
          }
          list.subList(100, 200).forEach(box -> {});
          System.gc();
          assertThat(storage.storeChanges()).isEqualTo(20);
        });
  }

  record Names(List<Object> list) {
    Names {
      list = new ArrayList<>(list);
    }
  }

  @Test
  void aChangeToARecordsCopyOfASharedListOutlastsAFailedStoreChanges() {
    Names stored = new Names(List.of("a"));
    start(List.of(stored.list(), Lazy.Reference(stored), new Box<>(null)));
    EmbeddedStorageManager storage = reopen();
    Lazy<Names> lazy = storage.<List<Lazy<Names>>>root().get(1);
    Box<Object> other = storage.<List<Box<Object>>>root().get(2);
    other.value = Thread.currentThread();
    storage.write(
        () -> {
          lazy.get().list().add("b");
          lazy.clear();
          assertThatThrownBy(storage::storeChanges).isInstanceOf(PersistenceException.class);
        });
    other.value = null;
    System.gc();
    storage.storeChanges();
    assertThat(reopen().<List<Lazy<Names>>>root().get(1).get().list()).containsExactly("a", "b");
  }

  @Test
  void aReloadLetsGoOfWhatAStoreChangesHasFailedToStore() {
    Box<Object> other = new Box<>(null);
    List<Box<Integer>> list = boxes(0);
    EmbeddedStorageManager storage = start(List.of(list, other));
    other.value = Thread.currentThread();
    WeakReference<Object> first =
        storage.write(
            () -> {
              list.get(0).value++;
              assertThatThrownBy(storage::storeChanges).isInstanceOf(PersistenceException.class);
              return new WeakReference<>(list.get(0));
            });
    System.gc();
    assertThat(list.get(0).value).isOne();
    Reloader.New(storage).reloadDeep(storage.root());
    awaitCollection(first);
  }

  @Test
  void theObjectsAreLetGoAtItsEnd() {
    EmbeddedStorageManager storage = start(boxes(0));
    awaitCollection(storage.write(() -> new WeakReference<>(storage.<List<?>>root().get(7))));
  }

  @ParameterizedTest(name = "quota {0}, on another thread: {1}")
  @CsvSource({"0.8, false", "0, false", "0.8, true"})
  void aShortHeapReleasesOnlyWhatIsUnchangedAndSaysSo(double quota, boolean onAnotherThread)
      throws Exception {
    assertThat(
            Jvm.run(
                Jvm.current(),
                List.of("-XX:TieredStopAtLevel=1", "-Xmx48m"),
                LargerThanTheHeap.class,
                folder(),
                quota,
                onAnotherThread))
        .containsOnlyOnce(MISSED)
        .contains("The heap ran short")
        .endsWith("changed 30");
  }

  static final class LargerThanTheHeap {
    public static void main(String[] args) {
      LazyReferenceManager.set(
          LazyReferenceManager.New(Lazy.Checker(1_000_000, Double.parseDouble(args[1]))));
      List<Box<byte[]>> all = new LazyArrayList<>(2);
      try (var storage = EmbeddedStorage.start(all, Path.of(args[0]))) {
        for (int i = 1; i <= 600; i++) {
          all.add(new Box<>(new byte[100_000]));
          if (i % 20 == 0) {
            storage.store(all);
          }
        }
        Runnable loop =
            () ->
                IntStream.range(0, all.size())
                    .forEach(i -> all.get(i).value[0] += i % 20 == 0 ? (byte) 1 : 0);
        storage.write(
            () -> {
              if (Boolean.parseBoolean(args[2])) {
                inThread(loop).join();
              } else {
                loop.run();
              }
              System.gc();
              System.out.println("changed " + storage.storeChanges());
            });
      }
    }
  }

  @Test
  void threadsThatHoldMonitorsWhileTheHeapIsShortDoNotWaitForEachOther() throws Exception {
    assertThat(
            Jvm.run(
                Jvm.current(),
                List.of("-XX:TieredStopAtLevel=1", "-Xmx32m"),
                TwoScans.class,
                folder()))
        .isEqualTo("both have ended");
  }

  static final class TwoScans {
    @SuppressWarnings("JdkObsolete") // its forEach holds its monitor
    public static void main(String[] args) {
      List<List<Lazy<Object[]>>> root = List.of(new Vector<>(), new Vector<>());
      try (var storage = EmbeddedStorage.start(root, Path.of(args[0]))) {
        for (int i = 0; i < 400; i++) {
          root.get(i % 2).add(Lazy.Reference(new Object[] {root, new byte[100_000]}));
          storage.store(root.get(i % 2));
        }
        storage.write(() -> together(2, thread -> root.get(thread).forEach(lazy -> lazy.get())));
      }
      System.out.println("both have ended");
    }
  }

  @Test
  void storeChangesAfterAWriteThatLeftChangesSaysSo() throws Exception {
    assertThat(
            Jvm.run(
                Jvm.current(),
                List.of("-XX:TieredStopAtLevel=1", "-Xmx48m"),
                TooLate.class,
                folder()))
        .startsWith("in time")
        .containsOnlyOnce(MISSED)
        .contains("Call storeChanges() within write()");
  }

  static final class TooLate {
    public static void main(String[] args) {
      List<Box<Integer>> list = boxes(3);
      try (var storage = EmbeddedStorage.start(list, Path.of(args[0]))) {
        storage.write(
            () -> {
              list.forEach(box -> box.value++);
              storage.storeChanges();
            });
        storage.storeChanges();
        System.err.println("in time");
        storage.write(
            () -> {
              storage.storeRoot();
              list.forEach(box -> box.value++);
            });
        storage.storeChanges();
        storage.storeChanges();
      }
    }
  }
}
