package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.heapstone.persistence.Storer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a store writes does not depend on the way by which it first reaches an object. */
class StoringMoreTest extends SimulatedTestBase {
  static final class Tags implements Iterable<String> {
    final Map<String, List<List<String>>> map = new HashMap<>();
    Object other;

    @Override
    public Iterator<String> iterator() {
      return map.keySet().iterator();
    }
  }

  static final class Grid {
    final Object[] rows = {null, new int[] {1}};
  }

  private Tags addTags() {
    restart();
    Tags tags = new Tags();
    tags.map.put("k", new ArrayList<>(List.of(new ArrayList<>(List.of("old")))));
    add(tags);
    return tags;
  }

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void aContainerIsWrittenWholeBesideAnyOfItsParts(int seed) {
    Tags tags = addTags();
    tags.map.get("k").get(0).add("new");
    Random random = new Random(seed);
    List<Object> stored =
        new ArrayList<>(
            List.of(
                tags.map,
                tags.map.get("k"),
                Collections.unmodifiableMap(tags.map),
                Collections.synchronizedList(tags.map.get("k"))));
    Collections.shuffle(stored, random);
    stored.subList(1 + seed % 4, stored.size()).clear();
    stored.add(random.nextInt(stored.size() + 1), tags);
    storage.storeAll(stored);
    restart();
    assertThat(((Tags) root.get(0)).map.get("k")).containsExactly(List.of("old", "new"));
  }

  @Test
  void anObjectThatIsReachedTwiceGetsOneRecord() {
    Tags tags = addTags();
    Storer storer = storage.createStorer();
    storer.storeAll(tags.map, tags);
    assertThat(storer.size()).isEqualTo(4);
  }

  @Test
  void aSkippedCollectionStaysSkippedOnTheSecondWay() {
    Tags tags = addTags();
    tags.map.get("k").clear();
    Storer storer = storage.createStorer();
    storer.skip(tags.map.get("k"));
    storer.storeAll(tags.map, tags);
    storer.commit();
    restart();
    assertThat(((Tags) root.get(0)).map.get("k")).hasSize(1);
  }

  @Test
  void aSynchronizedCollectionIsReadUnderItsMonitorOnTheSecondWayToo() {
    Tags tags = addTags();
    Map<Integer, Integer> guarded = Collections.synchronizedMap(new TreeMap<>());
    IntStream.range(0, 1000).forEach(i -> guarded.put(i, i));
    tags.other = guarded;
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> changes =
        StorageTestBase.inThread(
            () -> {
              while (!done.get()) {
                guarded.compute(-1, (key, value) -> value == null ? key : null);
              }
            });
    try {
      assertThatNoException()
          .isThrownBy(
              () ->
                  IntStream.range(0, 100)
                      .forEach(i -> storage.createStorer().storeAll(guarded, tags)));
    } finally {
      done.set(true);
      changes.join();
    }
  }

  @Test
  void aFlatReloadLeavesWhatOnlyAChangeHasMadeAPart() {
    restart();
    Grid grid = new Grid();
    int[] stranger = {1};
    add(grid, stranger);
    stranger[0] = 2;
    grid.rows[0] = stranger;
    ((int[]) grid.rows[1])[0] = 2;
    Reloader.New(storage).reloadFlat(grid);
    assertThat(grid.rows).containsExactly(null, new int[] {1});
    assertThat(stranger).containsExactly(2);
  }
}
