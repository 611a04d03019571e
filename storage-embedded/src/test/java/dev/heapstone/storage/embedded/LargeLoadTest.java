package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.storage.embedded.internal.extension.Internals;
import dev.heapstone.storage.internal.disk.RealDisk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A large load finds its order in another way, and must keep the same promises. */
class LargeLoadTest extends StorageTestBase {
  private static final int PEOPLE = 20_000;

  /** Its constructor writes down how much it has seen. */
  record Count(Box<Set<Person>> of, int seen) {
    Count {
      seen = of.value.size();
    }
  }

  static final class Person {
    final int number;
    final Set<Person> friends = new HashSet<>();
    Count pets;

    Person(int number) {
      this.number = number;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Person person && number == person.number;
    }

    @Override
    public int hashCode() {
      return number;
    }
  }

  record Town(List<Count> counts, List<Person> people) {}

  @ParameterizedTest(name = "friends at most {0} ahead")
  @ValueSource(ints = {1, 3, PEOPLE - 1})
  void recordsBeforeAndAfterALargeCycleSeeCompleteSets(int reach) {
    Random random = new Random(reach);
    List<Person> people =
        IntStream.range(0, PEOPLE)
            .mapToObj(Person::new)
            .collect(Collectors.toCollection(ArrayList::new));
    List<Count> counts = new ArrayList<>();
    for (Person person : people) {
      for (int i = 0; i < 3; i++) {
        person.friends.add(people.get((person.number + 1 + random.nextInt(reach)) % PEOPLE));
      }
      if (person.number % 50 == 0) {
        person.pets =
            new Count(new Box<>(new HashSet<>(Set.of(new Person(-1), new Person(-2)))), 0);
        counts.add(new Count(new Box<>(person.friends), 0));
      }
    }

    start(new Town(counts, people)).shutdown();

    Set<String> starters = new HashSet<>();
    Town loaded = notingWhoStartsThreads(starters, () -> reopen().root());

    assertThat(starters).as("the search for a large cycle has run").contains("Sweeps");
    assertThat(loaded.counts().stream().map(Count::seen).toList())
        .isEqualTo(counts.stream().map(Count::seen).toList());
    for (Person person : loaded.people()) {
      assertThat(person.friends.equals(people.get(person.number).friends)).isTrue();
      assertThat(person.pets == null ? 0 : person.pets.seen())
          .isEqualTo(person.number % 50 == 0 ? 2 : 0);
    }
  }

  /** A new thread inherits its thread locals in the call that creates it. */
  private static <T> T notingWhoStartsThreads(Set<String> classes, Supplier<T> action) {
    ThreadLocal<Boolean> witness =
        new InheritableThreadLocal<>() {
          @Override
          protected Boolean childValue(Boolean isParent) {
            if (isParent) {
              StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                  .forEach(frame -> classes.add(frame.getDeclaringClass().getSimpleName()));
            }
            return false;
          }
        };
    witness.set(true);
    try {
      return action.get();
    } finally {
      witness.remove();
    }
  }

  @Test
  void objectsKeepTheirIdsBeforeTheRegistryHasEnteredThem() {
    List<Person> people = IntStream.range(0, PEOPLE).mapToObj(Person::new).toList();
    EmbeddedStorageManager first = start(people);
    long[] ids = first.storeAll(people.subList(0, 200).toArray());
    first.shutdown();

    // With a full heap the load would enter them itself, and so would the background thread.
    System.gc();
    EmbeddedStorageManager storage =
        start(
            new EmbeddedStorageFoundation(
                configuration().createConfiguration(), new Surroundings(new RealDisk(), false)));
    List<Person> loaded = storage.root();

    assertThat(Internals.of(storage).graph())
        .extracting("registry.arrivals.pages")
        .matches(pages -> ((LongMap<?>) pages).size() > 0, "some objects wait to be entered");
    for (int i = 0; i < ids.length; i++) {
      assertThat(storage.store(loaded.get(i))).isEqualTo(ids[i]);
    }
    assertThat(storage.getObject(ids[7])).isSameAs(loaded.get(7));
  }
}
