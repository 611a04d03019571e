package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.PersistenceException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("JdkObsolete")
class CollectionsTest extends StorageTestBase {
  static final class ByLength implements Comparator<String> {
    private final int sign;

    ByLength(int sign) {
      this.sign = sign;
    }

    @Override
    public int compare(String a, String b) {
      return sign * Integer.compare(a.length(), b.length());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5000})
  void keepTheirClassContentAndOrder(int size) {
    List<Integer> items = new Random(size).ints().distinct().limit(size).boxed().toList();
    Map<Integer, String> pairs = new LinkedHashMap<>();
    items.forEach(item -> pairs.put(item, "v" + item));
    List<Object> ordered =
        List.of(
            new ArrayList<>(items),
            new LinkedList<>(items),
            new ArrayDeque<>(items),
            new LinkedHashSet<>(items),
            new TreeSet<>(items),
            List.of(items.toArray()),
            items,
            pairs,
            new TreeMap<>(pairs));
    List<Object> unordered =
        List.of(
            new HashSet<>(items),
            Set.copyOf(items),
            new HashMap<>(pairs),
            new ConcurrentHashMap<>(pairs),
            Map.copyOf(pairs));

    assertThat(roundTrip(ordered))
        .zipSatisfy(
            ordered,
            (loaded, stored) ->
                assertThat(loaded).hasSameClassAs(stored).hasToString(stored.toString()));
    assertThat(roundTrip(unordered))
        .zipSatisfy(
            unordered,
            (loaded, stored) -> assertThat(loaded).hasSameClassAs(stored).isEqualTo(stored));
  }

  @Test
  void keepNulls() {
    Map<String, String> map = new HashMap<>();
    map.put(null, "no key");
    map.put("no value", null);
    List<Object> all =
        List.of(
            map,
            new HashSet<>(map.keySet()),
            Stream.of("a", null).toList(),
            Optional.empty(),
            Optional.of(Optional.of(1)));
    assertThat(roundTrip(all)).isEqualTo(all);
  }

  @Test
  void sortedOnesKeepTheirComparator() {
    List<TreeSet<String>> sets =
        List.of(
            new TreeSet<>(new ByLength(-1)),
            new TreeSet<>(Comparator.reverseOrder()),
            new TreeSet<>(String.CASE_INSENSITIVE_ORDER));
    sets.forEach(set -> set.addAll(List.of("a", "ccc")));
    List<TreeSet<String>> loaded = roundTrip(sets);
    loaded.forEach(set -> set.add("BB"));
    assertThat(loaded).hasToString("[[ccc, BB, a], [ccc, a, BB], [a, BB, ccc]]");
  }

  @ParameterizedTest
  @CsvSource({"true, '{b=2, a=1}'", "false, '{a=1, b=2}'"})
  void aLinkedMapKeepsItsAccessOrder(boolean accessOrder, String afterReadingA) {
    Map<String, Integer> map = new LinkedHashMap<>(4, 0.75f, accessOrder);
    map.put("a", 1);
    map.put("b", 2);
    Map<String, Integer> loaded = roundTrip(map);
    assertThat(loaded.get("a")).isOne();
    assertThat(loaded).hasToString(afterReadingA);
    assertThat(map).hasToString("{a=1, b=2}");
  }

  @Test
  void keysWithIdentityHashesAreFound() {
    List<Box<Integer>> keys = IntStream.range(0, 100).mapToObj(Box::new).toList();
    Map<Box<Integer>, Integer> map =
        keys.stream().collect(Collectors.toMap(key -> key, key -> key.value));
    record Both(List<Box<Integer>> keys, Map<Box<Integer>, Integer> map, Set<Box<Integer>> set) {}
    Both loaded = roundTrip(new Both(keys, map, Set.copyOf(keys)));
    assertThat(loaded.keys())
        .hasSize(100)
        .allMatch(key -> key.value.equals(loaded.map().get(key)) && loaded.set().contains(key));
  }

  @Test
  void keysThatBecameEqualAreAnErrorAndNotALoss() {
    List<String> key = new ArrayList<>(List.of("b"));
    Map<List<String>, Integer> map = new HashMap<>(Map.of(List.of("a"), 1, key, 2));
    Set<List<String>> set = new HashSet<>(map.keySet());
    key.set(0, "a");
    assertThat(roundTrip(set))
        .as("equal lists, of which one is enough")
        .containsExactly(List.of("a"));
    assertThatThrownBy(() -> roundTrip(map))
        .isInstanceOf(PersistenceException.class)
        .hasMessageContaining("only 1 of its 2 keys are distinct");
  }
}
