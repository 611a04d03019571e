package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.LazyReferenceManager;
import dev.heapstone.persistence.ObjectCopier;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageTypeStatistics;
import java.lang.ref.WeakReference;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LazyCollectionsTest extends SimulatedTestBase {
  private static final int MANY = 200_000;
  private static final LazySegmentUnloader KEEP_NONE = LazySegmentUnloader.Default(0);

  /** Counts how many are loaded. */
  record Counted(int number) {
    static final AtomicInteger BUILT = new AtomicInteger();

    Counted {
      BUILT.incrementAndGet();
    }
  }

  @BeforeEach
  void start() {
    configuration.setDataFileEvaluator(Storage.DataFileEvaluator());
    restart();
  }

  @SuppressWarnings("unchecked")
  private <T> T restarted(T collection) {
    if (root.isEmpty()) {
      add(collection);
    } else {
      storage.store(collection);
    }
    restart();
    Counted.BUILT.set(0);
    return (T) root.get(0);
  }

  static Stream<Map<Integer, Counted>> maps() {
    return Stream.of(new LazyHashMap<>(), new LazyTreeMap<>());
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("maps")
  void aMapLoadsAndWritesOneSegment(Map<Integer, Counted> empty) {
    IntStream.range(0, MANY).forEach(i -> empty.put(2 * i, new Counted(i)));
    Map<Integer, Counted> map = restarted(empty);

    assertThat(map.size()).isEqualTo(MANY);
    assertThat(storage.unstoredChanges()).isEmpty();
    assertThat(Counted.BUILT).hasValue(0);
    assertThat(map.get(123_456).number).isEqualTo(61_728);
    assertThat(map.get(123_457)).isNull();
    assertThat(Counted.BUILT).hasValue(1000);
    long before = bytes("channel_");
    map.put(123_457, null);
    storage.store(map);
    assertThat(bytes("channel_") - before).isBetween(1000L, 16_000L);
  }

  @Test
  void aListLoadsAndWritesOneSegment() {
    var filled = new LazyArrayList<Counted>();
    IntStream.range(0, MANY).forEach(i -> filled.add(new Counted(i)));
    var list = restarted(filled);

    assertThat(List.of(list.size(), list.getSegmentCount(), list.getMaxSegmentSize()))
        .containsExactly(MANY, 200, 1000);
    assertThat(Counted.BUILT).hasValue(0);
    long before = bytes("channel_");
    list.add(5500, null);
    storage.store(list);
    assertThat(Counted.BUILT).hasValue(1000);
    assertThat(bytes("channel_") - before).isBetween(100L, 2000L);
  }

  @Test
  void aRangeLoadsOnlyItsSegments() {
    var filled = new LazyTreeMap<Integer, Counted>(100);
    IntStream.range(0, 10_000).forEach(i -> filled.put(i, new Counted(i)));
    var map = restarted(filled);

    assertThat(List.copyOf(map.subMap(250, 450).keySet()))
        .isEqualTo(IntStream.range(250, 450).boxed().toList());
    assertThat(Counted.BUILT).hasValue(300);
  }

  static Stream<Arguments> unloaders() {
    return Stream.of(
        arguments(LazySegmentUnloader.Default(3), 7),
        arguments(KEEP_NONE, 10),
        arguments(LazySegmentUnloader.Timed(0), 10),
        arguments(LazySegmentUnloader.Timed(3_600_000), 0),
        arguments(LazySegmentUnloader.Never(), 0));
  }

  @ParameterizedTest
  @MethodSource("unloaders")
  void theUnloaderIsStoredAndDecidesWhatStays(LazySegmentUnloader unloader, int unloaded) {
    var filled = new LazyArrayList<Item>(1, unloader);
    IntStream.range(0, 10).forEach(i -> filled.add(new Item(0, null)));
    var list = restarted(filled);

    List<Item> items = List.copyOf(list);
    items.forEach(item -> item.next = 1);

    assertThat(storage.unstoredChanges())
        .hasSize(10)
        .filteredOn(change -> change.path().startsWith("Item(id "))
        .hasSize(unloaded);
    assertThat(storage.storeChanges()).isEqualTo(items.size());
  }

  static Stream<Consumer<NavigableMap<Integer, Integer>>> mutators() {
    return Stream.of(
        map -> map.put(3, -1),
        map -> map.remove(3),
        map -> map.merge(3, 5, Integer::sum),
        map -> map.replaceAll((key, value) -> -value),
        map -> map.entrySet().iterator().next().setValue(7),
        map -> map.values().remove(4),
        map -> map.keySet().retainAll(Set.of(1, 8)),
        map -> map.headMap(5).clear(),
        map -> map.descendingKeySet().pollFirst(),
        Map::clear);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("mutators")
  void aChangedSegmentStaysUntilItIsCommitted(Consumer<NavigableMap<Integer, Integer>> mutator) {
    NavigableMap<Integer, Integer> model = new TreeMap<>();
    IntStream.range(0, 20).forEach(i -> model.put(i, i));
    var filled = new LazyTreeMap<Integer, Integer>(2, KEEP_NONE);
    filled.putAll(model);
    var map = restarted(filled);

    mutator.accept(map);
    mutator.accept(model);
    assertThat(map).isEqualTo(model);
    Storer abandoned = storage.createStorer();
    abandoned.store(map);
    abandoned.clear();
    LazyReferenceManager.New(Lazy.Checker(1)).cleanUp();
    System.gc();

    assertThat(restarted(map)).isEqualTo(model);
  }

  @Test
  void aStorerCommitsTheStateThatItHasSeen() {
    var list = restarted(new LazyArrayList<Integer>(2, KEEP_NONE));
    list.add(1);
    Storer storer = storage.createStorer();
    storer.store(list);
    list.add(2);
    storer.commit();

    assertThat(list).containsExactly(1, 2);
    assertThat(storage.unstoredChanges())
        .extracting(Object::toString)
        .containsExactly("ArrayList[0]: [content]");
    restart();
    assertThat(root).containsExactly(List.of(1));
  }

  @Test
  void replacedSegmentsAreCollected() {
    var list = restarted(new LazyArrayList<Integer>(10));
    for (int i = 0; i < 100; i++) {
      list.add(i);
      storage.store(list);
    }
    restart();
    cleanUp();

    assertThat(storage.createTypeStatistics())
        .filteredOn(type -> type.typeName().endsWith(".Elements"))
        .extracting(StorageTypeStatistics::entityCount)
        .containsExactly(10L);
  }

  @Test
  void anIdentityKeyThatWasAddedBeforeAFailedStoreIsFound() {
    var set = restarted(new LazyHashSet<Item>(2, KEEP_NONE));
    List<Item> items = Stream.generate(() -> new Item(0, null)).limit(9).toList();
    set.addAll(items);
    assertThatThrownBy(() -> storage.storeAll(set, Thread.currentThread()))
        .isInstanceOf(PersistenceException.class);
    add(items);

    var loaded = restarted(set);

    assertThat(loaded.containsAll((List<?>) root.get(1))).isTrue();
    assertThat(loaded).hasSize(9);
  }

  @Test
  void aCollectionMovesToAnotherStorageWithItsIdentityKeys() {
    var filled = new LazyHashSet<Item>(2, KEEP_NONE);
    IntStream.range(0, 9).forEach(i -> filled.add(new Item(i, null)));
    var set = restarted(filled);
    SimulatedDisk second = new SimulatedDisk(2);
    try (Manager other = Simulation.start(second, configuration)) {
      other.ensureRoot(() -> List.of(new Item(0, new Item(0, null)), set));
    }

    try (Manager other = Simulation.start(second, configuration)) {
      Set<?> moved = (Set<?>) other.<List<?>>root().get(1);
      assertThat(List.copyOf(moved)).hasSize(9).allMatch(moved::contains);
    }
    assertThat(List.copyOf(set)).hasSize(9).allMatch(set::contains);
  }

  @Test
  void threadsReadTogetherWhileSegmentsComeAndGo() {
    var filled = new LazyHashMap<Integer, Integer>(8, LazySegmentUnloader.Default(2));
    IntStream.range(0, 1000).forEach(i -> filled.put(i, -i));
    var map = restarted(filled);

    StorageTestBase.together(
        4,
        thread ->
            new Random(thread)
                .ints(3000, 0, 2000)
                .forEach(key -> assertThat(map.get(key)).isEqualTo(key < 1000 ? -key : null)));
  }

  @Test
  void threadsReadAndStoreDuringTheFirstStoreOfIdentityKeys() {
    List<Item> items = Stream.generate(() -> new Item(0, null)).limit(20_000).toList();
    Map<Item, Item> map = new LazyHashMap<>(100);
    items.forEach(item -> map.put(item, item));
    root.add(map);
    Iterator<Item> open = map.keySet().iterator();

    StorageTestBase.together(
        4,
        thread -> {
          if (thread < 2) {
            storage.storeChanges();
          } else {
            assertThat(items).allMatch(item -> map.get(item) == item && map.size() == items.size());
          }
        });

    assertThat(items).contains(open.next());
    assertThatThrownBy(open::remove).isInstanceOf(ConcurrentModificationException.class);
    map.put(items.get(0), items.get(0));
    assertThatThrownBy(open::next).isInstanceOf(ConcurrentModificationException.class);
    Map<Item, Item> loaded = restarted(map);
    assertThat(List.copyOf(loaded.keySet()))
        .hasSameSizeAs(items)
        .allMatch(item -> loaded.get(item) == item);
  }

  @Test
  void aChangedCollectionAndAValueThatIsPutAgainStayUntilTheCommit() {
    var filled = new LazyHashMap<Integer, List<Integer>>(1, KEEP_NONE);
    filled.putAll(Map.of(0, new LazyArrayList<>(), 1, new ArrayList<>(), 2, List.of()));
    var map = restarted(filled);

    map.get(0).add(5);
    map.compute(
        1,
        (key, list) -> {
          list.add(6);
          return list;
        });
    System.gc();
    storage.storeChanges();

    var stored = new WeakReference<>(map.get(0));
    assertThat(map.get(2)).isEmpty();
    StorageTestBase.awaitCollection(stored);
    assertThat(restarted(map)).isEqualTo(Map.of(0, List.of(5), 1, List.of(6), 2, List.of()));
  }

  @Test
  void aReloadEndsIteratorsAndKeepsToTheUnloader() {
    var filled = new LazyArrayList<Item>(1, LazySegmentUnloader.Default(2));
    IntStream.range(0, 20).forEach(i -> filled.add(new Item(0, null)));
    var list = restarted(filled);
    List<Item> items = new ArrayList<>();
    Iterator<Item> open = list.iterator();

    for (int i = 0; i < 20; i++) {
      items.add(list.set(i, null));
      Reloader.New(storage).reloadFlat(list);
    }

    assertThatThrownBy(open::next).isInstanceOf(ConcurrentModificationException.class);
    assertThat(loadedOf(items)).isLessThanOrEqualTo(2);
    var copy = ObjectCopier.New().copy(list);
    List<Item> copied = List.copyOf(copy);
    root.clear();
    add(copy);
    assertThat(loadedOf(copied)).isEqualTo(2);
  }

  /** How many of these the root reaches through loaded segments. */
  private long loadedOf(List<Item> items) {
    items.forEach(item -> item.next = 1);
    long loaded =
        storage.unstoredChanges().stream()
            .filter(change -> change.path().startsWith("ArrayList"))
            .count();
    items.forEach(item -> item.next = null);
    return loaded;
  }

  @SuppressWarnings("serial")
  static final class Playlist extends ArrayList<String> {
    @Override
    public boolean equals(Object other) {
      return other instanceof Playlist;
    }

    @Override
    public int hashCode() {
      return 1;
    }
  }

  @Test
  void aCollectionAsAKeyGoesByItsOwnEqualsIfThatIsNotByContent() {
    Playlist playlist = new Playlist();
    Set<Object> set = new LazyHashSet<>(1);
    Collections.addAll(
        set, playlist, com.google.common.collect.ImmutableList.of(DayOfWeek.MONDAY), 5, 7);
    playlist.add("song");

    assertThat(restarted(set).containsAll(List.of(new Playlist(), List.of(DayOfWeek.MONDAY))))
        .isTrue();
  }

  @Test
  void aSnapshotLeavesUnstoredSegmentsToTheirOwnStorage() {
    var list = restarted(new LazyArrayList<Integer>(1, KEEP_NONE));
    Collections.addAll(list, 1, 2, 3);

    try (Manager other = Simulation.start(new SimulatedDisk(2), configuration)) {
      assertThat(other.ensureRoot(() -> list)).containsExactly(1, 2, 3);
    }

    assertThat(restarted(list)).containsExactly(1, 2, 3);
  }

  @Test
  void aChangedCollectionStaysInTheStorageThatItHasMovedTo() {
    Lazy<List<Integer>> lazy = Lazy.Reference(new LazyArrayList<>());
    add(lazy);
    try (Manager other = Simulation.start(new SimulatedDisk(2), configuration)) {
      other.ensureRoot(() -> lazy);
      storage.shutdown();
      lazy.get().add(1);
      lazy.clear();
      System.gc();

      assertThat(other.storeChanges()).isEqualTo(1);
    }
  }

  @Test
  void aCollectionWhoseChangesCancelOutIsLetGo() {
    Lazy<List<Integer>> lazy = Lazy.Reference(new LazyArrayList<>());
    add(lazy);
    lazy.get().add(1);
    lazy.get().remove(0);

    StorageTestBase.awaitCollection(new WeakReference<>(lazy.clear()));
  }

  @Test
  void aViewIsRefused() {
    var map = new LazyTreeMap<Integer, Integer>();

    assertThat(
            List.of(
                map.keySet(), map.values(), map.headMap(1), new LazyArrayList<>().subList(0, 0)))
        .allSatisfy(
            view ->
                assertThatThrownBy(() -> storage.store(view))
                    .isInstanceOf(PersistenceExceptionTypeNotPersistable.class)
                    .hasMessageContaining("view"));
  }

  @Test
  void aRefusalNamesTheEntry() {
    var map = new LazyHashMap<String, Item>(1);
    map.putAll(Map.of("a", new Item(0, null), "b", new Item(0, Thread.currentThread())));

    assertThatThrownBy(() -> storage.store(map))
        .hasMessageStartingWith("Cannot store LazyHashMap[\"b\"].next: ");
  }

  @Test
  void badSettingsAreRefused() {
    assertThatThrownBy(() -> new LazyHashSet<>(0))
        .hasMessageContaining("from 1 to 100000000, but is 0");
    assertThatThrownBy(() -> LazySegmentUnloader.Default(-1)).hasMessageContaining("negative");
    assertThatThrownBy(() -> LazySegmentUnloader.Timed(-1)).hasMessageContaining("negative");
  }
}
