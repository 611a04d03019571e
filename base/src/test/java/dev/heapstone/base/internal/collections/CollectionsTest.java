package dev.heapstone.base.internal.collections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CollectionsTest {
  private final Random random = new Random(1);

  private long key() {
    return (random.nextInt(4000) - 2000L) << (random.nextBoolean() ? 0 : 40);
  }

  @Test
  void longMapBehavesLikeAHashMap() {
    LongMap<Integer> map = new LongMap<>();
    Map<Long, Integer> model = new HashMap<>();
    for (int i = 0; i < 20_000; i++) {
      long key = key();
      assertThat(map.get(key)).isEqualTo(model.put(key, i));
      map.put(key, i);
      long other = key();
      map.remove(other);
      model.remove(other);
    }
    assertThat(Arrays.stream(map.sortedKeys()).boxed().toList())
        .isEqualTo(List.copyOf(new TreeSet<>(model.keySet())));
    assertThat(map.size()).isEqualTo(model.size());
    assertThat(new HashSet<>(map.values())).isEqualTo(new HashSet<>(model.values()));
  }

  @Test
  void longIntMapBehavesLikeASortedMapWithoutZeros() {
    LongIntMap map = new LongIntMap();
    Map<Long, Integer> model = new TreeMap<>();
    for (int i = 0; i < 20_000; i++) {
      long key = key();
      assertThat(map.get(key)).isEqualTo(model.getOrDefault(key, 0));
      int value = random.nextInt(4) - 1;
      map.put(key, value);
      model.put(key, value);
    }
    model.values().removeIf(value -> value == 0);
    List<Long> keys = new ArrayList<>();
    map.keys().forEachRemaining((long key) -> keys.add(key));
    assertThat(keys).isEqualTo(List.copyOf(model.keySet()));
  }

  @ParameterizedTest(name = "{0} rows")
  @ValueSource(ints = {1, 2, 33, 128, 129, 1024})
  void aPageKeepsItsRowsAndTakesRoomInProportion(int rows) {
    PageLayout layout = new PageLayout(1024, 3);
    int[] positions = random.ints(0, 1024).distinct().limit(rows).toArray();
    int[] page = layout.emptyPage();
    for (int position : positions) {
      page = layout.withRow(page, position);
      int row = layout.find(page, position);
      assertThat(Arrays.copyOfRange(page, row, row + 3)).containsOnly(0);
      Arrays.fill(page, row, row + 3, position + 1);
    }
    assertThat(page.length).isLessThanOrEqualTo(8 * 3 * rows);
    assertThat(layout.positions(page)).isEqualTo(Arrays.stream(positions).sorted().toArray());
    for (int position : positions) {
      int row = layout.find(page, position);
      assertThat(Arrays.copyOfRange(page, row, row + 3)).containsOnly(position + 1);
      page[row] = position == positions[0] ? page[row] : 0;
    }
    int kept = positions[0];
    assertThat(layout.trimmed(page)).containsExactly(kept, kept + 1, kept + 1, kept + 1);
  }

  @ParameterizedTest(name = "mostly counting up: {0}")
  @ValueSource(booleans = {false, true})
  void longSetBehavesLikeAHashSet(boolean counts) {
    LongSet set = new LongSet();
    Set<Long> model = new HashSet<>();
    long next = -100;
    for (int i = 0; i < 20_000; i++) {
      long key = !counts ? key() : random.nextInt(8) > 0 ? next++ : next + 3 - random.nextInt(40);
      assertThat(set.contains(key)).isEqualTo(model.contains(key));
      if (random.nextInt(counts ? 30 : 3) == 0) {
        set.remove(key);
        model.remove(key);
      } else {
        assertThat(set.add(key)).isEqualTo(model.add(key));
      }
    }
    List<Long> listed = new ArrayList<>();
    set.forEach(listed::add);
    assertThat(listed).isEqualTo(List.copyOf(new TreeSet<>(model)));
    LongSet fewer = new LongSet();
    listed.subList(1, listed.size()).forEach(fewer::add);
    assertThat(set.containsAll(fewer)).isTrue();
    assertThat(fewer.containsAll(set)).isFalse();
  }
}
