package dev.heapstone.persistence.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.base.internal.collections.PagedArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryTest {
  private final Registry registry = new Registry(0);

  @Test
  void findsEachObjectAndIdWhileItGrows() {
    List<Object> objects = Stream.generate(Object::new).limit(100_000).toList();
    Claims mine = new Claims();
    for (int i = 0; i < objects.size(); i++) {
      assertThat(registry.claim(new Object[] {objects.get(i)}, mine)).containsExactly(-(i + 1));
    }
    for (int i = 0; i < objects.size(); i++) {
      assertThat(registry.find(objects.get(i))).isEqualTo(i + 1);
      assertThat(registry.get(i + 1)).isSameAs(objects.get(i));
    }
  }

  @Test
  void anEntryGoesWithItsLastClaim() {
    Object object = new Object();
    List<Claims> storers = List.of(new Claims(), new Claims());
    for (Claims claims : storers) {
      assertThat(registry.claim(new Object[] {object}, claims)).containsExactly(-1);
    }
    assertThat(registry.areSole(storers.get(1))).isFalse();
    registry.release(storers.get(0), 0);
    assertThat(registry.find(object)).isOne();
    assertThat(registry.areSole(storers.get(1))).isTrue();
    registry.release(storers.get(1), 0);

    assertThat(registry.find(object)).isZero();
  }

  @Test
  void collectedObjectsLeaveNoPages() {
    long empty = registry.footprint();
    Object[] objects = Stream.generate(Object::new).limit(100_000).toArray();
    registry.registerAll(
        LongStream.rangeClosed(1, objects.length).toArray(), paged(objects), objects.length, false);
    assertThat(registry.footprint()).isGreaterThan(objects.length);
    Arrays.fill(objects, 1, objects.length, null);

    System.gc();
    registry.sweep();

    assertThat(registry.footprint()).isLessThan(2 * empty);
    assertThat(registry.find(objects[0])).isOne();
  }

  @Test
  void anInventoryKeepsArrivalsWhenAStoreBeginsAPageForTheirRange() {
    Object arrival = new Object();
    Object stored = new Object();
    Object[] arrivals = new Object[Page.SIZE];
    Object[] page = new Object[Page.SIZE];
    arrivals[1] = arrival;
    page[2] = stored;
    Inventory inventory = new Inventory();
    inventory.addRange(0, arrivals);
    inventory.addRange(0, page);
    assertThat(Arrays.asList(inventory.get(1), inventory.get(2))).containsExactly(arrival, stored);
  }

  @Test
  void arrivalsAreFoundBeforeAndAfterTheyAreSettled() {
    Object[] objects = Stream.generate(Object::new).limit(1000).toArray();
    registry.registerAll(
        LongStream.rangeClosed(1, objects.length).toArray(), paged(objects), objects.length, true);
    assertThat(registry.find(new Object())).isZero();
    for (int i = objects.length - 1; i >= 0; i--) {
      assertThat(registry.find(objects[i])).isEqualTo(i + 1);
    }
    assertThat(registry.getAll(objects.length)).containsExactly(objects[objects.length - 1]);
  }

  @ParameterizedTest(name = "{0} apart")
  @ValueSource(ints = {5, 30, 300})
  void survivorsOfChurnTakeAFewSlotsEach(int spacing) {
    List<Object> survivors = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      Claims claims = new Claims();
      survivors.add(new Object());
      registry.claim(new Object[] {survivors.get(i)}, claims);
      registry.claim(Stream.generate(Object::new).limit(spacing - 1).toArray(), claims);
      registry.release(claims, 1);
      registry.markStored(claims);
    }

    registry.sweep();

    assertThat(registry.footprint()).isLessThan(6L * survivors.size());
    for (int i = 0; i < survivors.size(); i++) {
      assertThat(registry.find(survivors.get(i))).isEqualTo(1 + (long) i * spacing);
    }
  }

  @Test
  void denseIdsThatComeOneByOneEndUpInPagesOfTheirRanges() {
    Object[] objects = Stream.generate(Object::new).limit(100_000).toArray();
    for (int i = 0; i < objects.length; i++) {
      int index = (int) (i * 7919L % objects.length);
      registry.register(1 + index, objects[index]);
    }

    assertThat(registry.storedRun(objects, 0, 1)).isEqualTo(objects.length);
  }

  /** Ranges fill and thin out, so that entries move between their own pages and mixed ones. */
  @ParameterizedTest(name = "seed {0}")
  @ValueSource(ints = {1, 2, 3})
  void entriesKeepTheirObjectsClaimsAndStampsWhenTheyMove(int seed) {
    Random random = new Random(seed);
    Registry moving = new Registry(5000);
    Map<Long, Object> stored = new TreeMap<>();
    Map<Long, Object> claimed = new HashMap<>();
    Map<Long, Long> stamps = new HashMap<>();
    Claims claims = new Claims();
    for (long step = 1; step <= 150; step++) {
      switch (random.nextInt(6)) {
        case 0, 1 -> {
          int spacing = 1 + random.nextInt(3) * random.nextInt(8);
          long[] ids =
              LongStream.iterate(1 + random.nextInt(5000), id -> id <= 5000, id -> id + spacing)
                  .limit(random.nextInt(400))
                  .filter(id -> !stored.containsKey(id))
                  .toArray();
          LongStream.of(ids).forEach(id -> stored.put(id, new Object()));
          Object[] objects = LongStream.of(ids).mapToObj(stored::get).toArray();
          moving.registerAll(ids, paged(objects), ids.length, random.nextBoolean());
        }
        case 2 -> {
          for (int i = random.nextInt(100); i > 0; i--) {
            Object object = new Object();
            claimed.put(-moving.claim(new Object[] {object}, claims)[0], object);
          }
        }
        case 3 -> {
          assertThat(moving.areSole(claims)).isTrue();
          if (random.nextBoolean()) {
            moving.markStored(claims);
            stored.putAll(claimed);
          } else {
            moving.release(claims, 0);
            claimed.values().forEach(object -> assertThat(moving.find(object)).isZero());
          }
          claimed.clear();
          claims = new Claims();
        }
        case 4 -> {
          for (long id : List.copyOf(stored.keySet())) {
            if (random.nextInt(4) > 0) {
              moving.setStamp(id, 0);
              moving.separate(id, stored.remove(id));
              stamps.remove(id);
            }
          }
          moving.sweep();
        }
        default -> {
          for (long id : stored.keySet()) {
            assertThat(moving.raiseStamp(id, step)).isEqualTo(stamps.getOrDefault(id, 0L));
            stamps.put(id, step);
          }
        }
      }
      if (step % 3 == 0) {
        assertHolds(moving, stored, claimed);
      }
    }
  }

  private static void assertHolds(
      Registry registry, Map<Long, Object> stored, Map<Long, Object> claimed) {
    Inventory inventory = registry.inventory();
    List<Long> listed = new ArrayList<>();
    inventory.forEachPage(ids -> LongStream.of(ids).forEach(listed::add));
    assertThat(listed).isEqualTo(List.copyOf(stored.keySet()));
    assertThat(listed)
        .allMatch(id -> inventory.get(id) == stored.get(id) && !registry.isClaimed(id));
    assertThat(claimed.keySet()).allMatch(registry::isClaimed);
    Map<Long, Object> all = new TreeMap<>(stored);
    all.putAll(claimed);
    assertThat(all.keySet())
        .allMatch(id -> registry.hasPageOf(id) && registry.get(id) == all.get(id))
        .allMatch(id -> registry.find(all.get(id)) == id);
    LongSet census = new LongSet();
    registry.addIdsTo(census);
    List<Long> counted = new ArrayList<>();
    census.forEach(counted::add);
    assertThat(counted).isEqualTo(List.copyOf(all.keySet()));
  }

  private static PagedArray paged(Object[] objects) {
    PagedArray paged = new PagedArray();
    paged.reserve(objects.length);
    for (int i = 0; i < objects.length; i++) {
      paged.set(i, objects[i]);
    }
    return paged;
  }
}
