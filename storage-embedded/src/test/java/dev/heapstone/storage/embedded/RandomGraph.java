package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** A seeded graph of every shape of entity, and a model of what a storage holds of it. */
final class RandomGraph {
  static final class Plain {
    Object left;
    Object right;
  }

  /** Its hash looks at neither component, so it can be a key anywhere in a cycle. */
  record Pair(int number, Object first, Object second) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Pair pair && number == pair.number;
    }

    @Override
    public int hashCode() {
      return number;
    }
  }

  private static final List<Object> VALUES =
      List.of("text", 1, 2L, DayOfWeek.MONDAY, BigDecimal.TEN, LocalDate.EPOCH);

  private final Random random;
  private final List<Object> entities = new ArrayList<>();
  private int pairs;

  /** The model: what each entity referred to when it was last written. */
  private IdentityHashMap<Object, List<Object>> stored = new IdentityHashMap<>();

  RandomGraph(Random random, Object root) {
    this.random = random;
    entities.add(root);
  }

  Object anyEntity() {
    return entities.get(random.nextInt(entities.size()));
  }

  private Object anything() {
    return switch (random.nextInt(4)) {
      case 0 -> VALUES.get(random.nextInt(VALUES.size()));
      case 1 -> anyEntity();
      default -> create();
    };
  }

  private Object create() {
    Object entity =
        switch (random.nextInt(11)) {
          case 0 -> new Object[3];
          case 1 -> new ArrayList<>();
          case 2 -> new LinkedHashSet<>();
          case 3 -> new LinkedHashMap<>();
          case 4 -> List.of(anything(), anyEntity());
          case 5 -> Optional.of(anything());
          case 6 -> Lazy.Reference(anything());
          case 7 -> new Pair(pairs++, anything(), anyEntity());
          default -> new Plain();
        };
    entities.add(entity);
    return entity;
  }

  private Object key() {
    Object entity = anyEntity();
    return entity instanceof Plain || entity instanceof Pair ? entity : random.nextInt(4);
  }

  /** Changes an entity if it can be changed, and returns it. */
  @SuppressWarnings("unchecked")
  Object change(Object entity) {
    if (entity instanceof Plain plain) {
      plain.right = plain.left;
      plain.left = anything();
    } else if (entity instanceof Object[] array) {
      array[random.nextInt(array.length)] = anything();
    } else if (entity instanceof ArrayList<?> list) {
      ((List<Object>) list).add(anything());
      Collections.swap(list, random.nextInt(list.size()), list.size() - 1);
    } else if (entity instanceof Set<?> set) {
      Object key = key();
      if (!set.remove(key)) {
        ((Set<Object>) set).add(key);
      }
    } else if (entity instanceof Map<?, ?> map) {
      ((Map<Object, Object>) map).put(key(), anything());
    }
    return entity;
  }

  /** What an entity refers to, or null for a value. */
  private static List<Object> referents(Object object) {
    if (object instanceof Plain plain) {
      return Arrays.asList(plain.left, plain.right);
    } else if (object instanceof Pair pair) {
      return List.of(pair.number(), pair.first(), pair.second());
    } else if (object instanceof Object[] array) {
      return Arrays.asList(array.clone());
    } else if (object instanceof Collection<?> collection) {
      return new ArrayList<>(collection);
    } else if (object instanceof Map<?, ?> map) {
      return Stream.<Object>concat(map.keySet().stream(), map.values().stream()).toList();
    } else if (object instanceof Optional<?> optional) {
      return List.of(optional.orElseThrow());
    }
    return object instanceof Lazy<?> lazy ? List.of(lazy.get()) : null;
  }

  /** Does to the model what a commit of these objects should do. */
  void commit(List<Object> objects, boolean eager) {
    IdentityHashMap<Object, List<Object>> written = new IdentityHashMap<>();
    Deque<Object> queue = new ArrayDeque<>(objects);
    while (!queue.isEmpty()) {
      Object owner = queue.remove();
      if (written.put(owner, referents(owner)) == null) {
        boolean takesArrays =
            owner instanceof Plain || owner instanceof Pair || owner instanceof Object[];
        for (Object referent : referents(owner)) {
          if (referents(referent) != null
              && (eager
                  || !stored.containsKey(referent)
                  || (takesArrays && referent instanceof Object[]))) {
            queue.add(referent);
          }
        }
      }
    }
    stored.putAll(written);
  }

  /** Checks that a loaded graph matches the model one to one, and goes on with the loaded one. */
  void compareAndAdopt(Object loadedRoot) {
    IdentityHashMap<Object, Object> twins = new IdentityHashMap<>();
    IdentityHashMap<Object, List<Object>> loaded = new IdentityHashMap<>();
    List<Object> queue = new ArrayList<>(List.of(entities.get(0)));
    twins.put(entities.get(0), loadedRoot);
    for (int next = 0; next < queue.size(); next++) {
      Object twin = twins.get(queue.get(next));
      List<Object> expected = stored.get(queue.get(next));
      List<Object> actual = referents(twin);
      assertThat(twin.getClass()).isEqualTo(queue.get(next).getClass());
      assertThat(loaded.put(twin, actual) == null).as("two objects became one").isTrue();
      assertThat(actual.size()).isEqualTo(expected.size());
      assertThat(!(twin instanceof Set<?> set) || set.containsAll(actual))
          .as("finds its members")
          .isTrue();
      for (int i = 0; i < expected.size(); i++) {
        if (!stored.containsKey(expected.get(i))) {
          assertThat(actual.get(i)).isEqualTo(expected.get(i));
        } else if (twins.putIfAbsent(expected.get(i), actual.get(i)) == null) {
          queue.add(expected.get(i));
        } else {
          assertThat(twins.get(expected.get(i)) == actual.get(i))
              .as("one object became two")
              .isTrue();
        }
      }
    }
    stored = loaded;
    entities.clear();
    queue.forEach(entity -> entities.add(twins.get(entity)));
  }
}
