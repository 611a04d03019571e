package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.storage.Storage;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The lazy collections against the JDK's, through stores, failed stores, reloads, housekeeping and
 * restarts.
 */
class LazyModelTest extends SimulatedTestBase {
  record Point(int x, DayOfWeek day) {}

  /** Few hashes, so that equal ones span segments. */
  record Clash(int number) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Clash clash && number == clash.number;
    }

    @Override
    public int hashCode() {
      return number % 5;
    }
  }

  record All(
      List<Integer> list,
      Set<Object> set,
      Map<Object, Integer> map,
      NavigableMap<Integer, Integer> tree) {
    All copy() {
      return new All(
          new ArrayList<>(list), new HashSet<>(set), new HashMap<>(map), new TreeMap<>(tree));
    }
  }

  private Random random;
  private int range;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 24));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void answersAsTheModelDoes(int seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    int size = 1 + seed % 6;
    range = 20 << (seed % 7);
    LazySegmentUnloader unloader =
        List.of(
                LazySegmentUnloader.Default(0),
                LazySegmentUnloader.Default(3),
                LazySegmentUnloader.Timed(0),
                LazySegmentUnloader.Never())
            .get(seed % 4);
    configuration.setDataFileEvaluator(Storage.DataFileEvaluator(1024, 1 << 16));
    restart();
    add(
        new All(
            new LazyArrayList<>(size, unloader),
            new LazyHashSet<>(size, unloader),
            new LazyHashMap<>(size, unloader),
            new LazyTreeMap<>(size, unloader)));
    All model = lazy().copy();
    All stored = model.copy();

    for (int round = 0; round < 40; round++) {
      for (int step = random.nextInt(range / 4); step >= 0; step--) {
        long choice = random.nextLong();
        assertThat(change(lazy(), new Random(choice), round < 25))
            .isEqualTo(change(model, new Random(choice), round < 25));
      }
      assertThat(lazy().copy()).isEqualTo(model);
      if (end(random.nextInt(8))) {
        stored = model.copy();
      } else {
        model = stored.copy();
      }
      assertThat(storage.unstoredChanges()).isEmpty();
      assertThat(model).isEqualTo(lazy());
    }
  }

  private All lazy() {
    return (All) root.get(0);
  }

  /** Returns whether the changes are stored, and not undone. */
  private boolean end(int way) {
    Object[] all = {lazy().list, lazy().set, lazy().map, lazy().tree};
    switch (way) {
      case 0 -> restart();
      case 1 -> Reloader.New(storage).reloadDeep(root);
      case 2 -> {
        storage.createStorer().storeAll(all);
        Stream.of(all).forEach(Reloader.New(storage)::reloadFlat);
      }
      case 3 -> {
        assertThatThrownBy(
                () ->
                    storage.storeAll(
                        List.of(
                            all[0], all[1], all[2], all[3], new Item(0, Thread.currentThread()))))
            .isInstanceOf(PersistenceException.class);
        storage.storeChanges();
      }
      case 4 -> {
        storage.storeChanges();
        restart();
        cleanUp();
      }
      case 5 -> {
        storage.storeAll(all);
        storage.shutdown();
        storage.start();
      }
      default -> storage.storeAll(all);
    }
    return way > 2;
  }

  /** Makes a change to each collection, and returns their answers. */
  private List<Object> change(All all, Random choice, boolean grows) {
    int number = choice.nextInt(range);
    int index = choice.nextInt(all.list.size() + 1);
    Object key =
        Arrays.<Object>asList(
                number,
                "k" + number,
                new Point(number / 7, DayOfWeek.of(1 + number % 7)),
                new Clash(number % 60),
                null)
            .get(choice.nextInt(5));
    List<Object> answers = new ArrayList<>();
    int way = choice.nextInt(40);
    if (way < (grows ? 30 : 5)) {
      all.list.add(way % 2 == 0 ? index : all.list.size(), number);
      Collections.addAll(
          answers, all.set.add(key), all.map.put(key, way), all.tree.put(number, way));
    } else if (way < 38) {
      Collections.addAll(
          answers,
          index < all.list.size() ? all.list.remove(index) : null,
          all.set.remove(key),
          all.map.remove(key),
          all.tree.tailMap(number, false).pollFirstEntry());
    } else if (way == 38) {
      all.list.subList(index, Math.min(all.list.size(), index + 6)).clear();
      all.tree.subMap(number, number + 9).clear();
      Collections.addAll(
          answers,
          all.set.removeIf(
              member -> member instanceof Clash clash && clash.number % 9 == number % 9),
          all.map.values().removeIf(value -> value == number % 30));
    } else {
      all.list.subList(index, all.list.size()).replaceAll(value -> value + 1);
      all.map.replaceAll((its, value) -> value % 7 == 0 ? value + 1 : value);
      all.tree.descendingMap().headMap(number).replaceAll((its, value) -> value + 1);
    }
    Collections.addAll(
        answers,
        all.set.contains(number),
        all.map.get(new Clash(number % 60)),
        all.tree.floorEntry(number),
        all.tree.higherKey(number),
        all.tree.headMap(number).size());
    return answers;
  }
}
