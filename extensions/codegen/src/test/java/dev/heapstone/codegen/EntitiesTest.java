package dev.heapstone.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.base.entity.Entity;
import dev.heapstone.base.entity.EntityLogger;
import dev.heapstone.base.entity.EntityVersionContext;
import dev.heapstone.codegen.model.Animal;
import dev.heapstone.codegen.model.Box;
import dev.heapstone.codegen.model.Dog;
import dev.heapstone.codegen.model.Person;
import dev.heapstone.codegen.model._Animal.AnimalCreator;
import dev.heapstone.codegen.model._Animal.AnimalUpdater;
import dev.heapstone.codegen.model._Box.BoxCreator;
import dev.heapstone.codegen.model._Box.BoxUpdater;
import dev.heapstone.codegen.model._Dog.DogCreator;
import dev.heapstone.codegen.model._Person.PersonCreator;
import dev.heapstone.codegen.model._Person.PersonUpdater;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The build has run the processors on the package {@code model}. */
class EntitiesTest {
  private final List<String> lines = new ArrayList<>();
  private final Person ada = PersonCreator.New().name("Ada").age(36).create();

  @Test
  void anUpdateKeepsTheIdentityAndTheOtherValues() {
    Set<Person> set = new HashSet<>(List.of(ada));
    Person before = Entity.data(ada);
    assertThat(PersonUpdater.setName(ada, "Augusta")).isTrue();
    assertThat(ada).hasToString("Person[age=36, pets=null, name=Augusta, partner=null]");
    assertThat(set.contains(ada)).isTrue();
    assertThat(before.name()).isEqualTo("Ada");
    PersonUpdater.New(ada).name(null).age(37).update();
    assertThat(ada).hasToString("Person[age=37, pets=null, name=null, partner=null]");
    PersonUpdater.New(ada).copy(before).update();
    assertThat(Entity.data(ada)).isEqualTo(before).hasSameHashCodeAs(before).isNotSameAs(before);
  }

  @Test
  void aTemplateGivesItsValuesAndNothingElse() {
    Person original =
        PersonCreator.New(ada).addLayer(EntityVersionContext.AutoIncrementingLong()).create();
    PersonCreator creator = PersonCreator.New(original).name("Mary");
    Person mary = creator.create();
    Person twin = creator.create();
    assertThat(mary.getAge()).isEqualTo(36);
    assertThat(original.name()).isEqualTo("Ada");
    assertThat(EntityVersionContext.lookup(mary)).isNull();
    assertThat(twin).isNotEqualTo(mary);
    assertThat(Entity.data(twin)).isEqualTo(Entity.data(mary)).isNotEqualTo(Entity.data(ada));
  }

  @Test
  void anUpdaterSetsOnlyWhatItWasGivenSinceItsLastUpdate() {
    PersonUpdater updater = PersonUpdater.New(ada).name("A");
    PersonUpdater.setAge(ada, 1);
    updater.update();
    assertThat(ada.getAge()).isEqualTo(1);
    PersonUpdater.setName(ada, "B");
    updater.age(2).update();
    assertThat(ada.name()).isEqualTo("B");
  }

  @Test
  void anUpdateThatWasMadeIsNotRepeatedThoughALoggerThrew() {
    EntityLogger failing =
        new EntityLogger() {
          @Override
          public void afterUpdate(Entity identity, Entity data, boolean successful) {
            if (((Person) data).getAge() == 1) {
              throw new IllegalStateException("full");
            }
          }
        };
    Person person = PersonCreator.New().addLayer(failing).create();
    PersonUpdater updater = PersonUpdater.New(person).age(1);
    assertThatThrownBy(updater::update).hasMessage("full");
    PersonUpdater.setAge(person, 2);
    updater.name("Ada").update();
    assertThat(person.getAge()).isEqualTo(2);
  }

  @Test
  void aStateCannotBeUpdated() {
    assertThatThrownBy(() -> PersonUpdater.setAge(Entity.data(ada), 1))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("PersonData has no identity");
  }

  @Test
  void anEntityCanBeGenericAndHaveBeanGetters() {
    Box<String> box =
        BoxCreator.<String>New()
            .content("a")
            .marks(new long[] {1, 2})
            .isNew(true)
            .URL('u')
            .create();
    BoxUpdater.setContent(box, box.content() + "b");
    BoxUpdater.setOpen(box, true);
    assertThat(box).hasToString("Box[content=ab, marks=[1, 2], isNew=true, open=true, URL=u]");
    assertThat(Entity.data(BoxCreator.New(box).marks(new long[] {1, 2}).create()))
        .isEqualTo(Entity.data(box));
  }

  @Test
  void theUpdaterOfASuperinterfaceKeepsTheSubinterfacesValues() {
    Dog rex = DogCreator.New().name("Rex").legs(4).owner(ada).create();
    AnimalUpdater.setLegs(rex, 3);
    assertThat(List.of(rex.name(), rex.legs(), rex.owner(), rex.species()))
        .containsExactly("Rex", 3, ada, "dog");

    Animal cat = AnimalCreator.New(rex).species("cat").create();
    assertThatThrownBy(() -> AnimalUpdater.New(rex).legs(2).mother(cat).update())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("Dog has a narrower type");
    assertThatThrownBy(() -> AnimalUpdater.New(rex).legs(2).species("wolf").update())
        .hasMessage("Dog computes [species] in a default method, so that cannot be set.");
    assertThat(rex.legs()).isEqualTo(3);
  }

  @Test
  void entitiesThatReferToEachOtherCanBePrinted() {
    PersonUpdater.New(ada)
        .partner(ada)
        .pets(List.of(DogCreator.New().owner(ada).create()))
        .update();
    assertThat(ada.toString())
        .matches("Person\\[age=36, pets=\\[Dog@\\w+], name=Ada, partner=Person@\\w+]");
  }

  @Test
  void readersSeeWholeUpdatesAndWritersLoseNone() {
    var context = EntityVersionContext.AutoIncrementingLong();
    Person shared = PersonCreator.New().addLayer(context).name("0").create();
    Runnable counting =
        () -> {
          for (int i = 0; i < 20_000; i++) {
            synchronized (shared) {
              int next = shared.getAge() + 1;
              PersonUpdater.New(shared).age(next).name("" + next).update();
            }
          }
        };
    Runnable pairing =
        () -> {
          for (int i = 0; i < 20_000; i++) {
            PersonUpdater.setPartner(shared, ada);
          }
        };
    CompletableFuture<Void> writers =
        CompletableFuture.allOf(
            Stream.of(counting, counting, pairing)
                .map(task -> CompletableFuture.runAsync(task, work -> new Thread(work).start()))
                .toArray(CompletableFuture<?>[]::new));
    do {
      Person seen = Entity.data(shared);
      assertThat(seen.name()).isEqualTo("" + seen.getAge());
    } while (!writers.isDone());
    writers.join();
    assertThat(shared.getAge()).isEqualTo(40_000);
    assertThat(List.copyOf(context.versions(shared).keySet()))
        .isEqualTo(LongStream.rangeClosed(0, 60_000).boxed().toList());
  }

  @Test
  void loggersSurroundAnUpdateInTheOrderOfAdding() {
    var numbers = EntityVersionContext.AutoIncrementingLong();
    var times = EntityVersionContext.AutoIncrementingInstant();
    Person person =
        PersonCreator.New(ada)
            .addLayer(new Journal("1", lines))
            .addLayer(numbers)
            .addLayer(new Journal("2", lines))
            .addLayer(times)
            .create();
    PersonUpdater.setName(person, "B");
    assertThat(person.name()).isEqualTo("B");
    assertThat(person.toString()).contains("name=B");
    assertThat(numbers.versions(person).values())
        .extracting(Person::name)
        .containsExactly("Ada", "B");
    assertThat(times.versions(person).values())
        .containsExactlyElementsOf(numbers.versions(person).values());
    assertThat(lines)
        .containsExactly(
            "1 created Ada",
            "2 created Ada",
            "1 before B",
            "2 before B",
            "2 after B",
            "1 after B",
            "1 read B",
            "2 read B");
  }

  @ParameterizedTest
  @CsvSource({"before, Ada, 1 failed B", "after, B, 1 after B"})
  void aLoggerThatThrowsStopsOnlyAnUpdateThatIsYetToCome(String event, String name, String last) {
    var context = EntityVersionContext.AutoIncrementingLong();
    Journal failing = new Journal("2", lines);
    failing.failsAt = event;
    Person person =
        PersonCreator.New(ada)
            .addLayer(new Journal("1", lines))
            .addLayer(failing)
            .addLayer(context)
            .create();
    assertThatThrownBy(() -> PersonUpdater.setName(person, "B"))
        .isInstanceOf(ArithmeticException.class);
    assertThat(lines).endsWith(last);
    assertThat(person.name()).isEqualTo(name);
    assertThat(context.versions(person).values()).extracting(Person::name).endsWith(name);
  }

  @Test
  void anUpdateFromWithinAnotherIsNotOverwritten() {
    Person person =
        PersonCreator.New(ada)
            .addLayer(
                new EntityLogger() {
                  @Override
                  public void beforeUpdate(Entity identity, Entity data) {
                    if (((Person) data).name().equals("B")) {
                      PersonUpdater.setAge((Person) identity, 1);
                    }
                  }
                })
            .create();
    assertThatThrownBy(() -> PersonUpdater.setName(person, "B"))
        .hasMessageContaining("Make that change in afterUpdate");
    assertThat(person.name() + person.getAge()).isEqualTo("Ada1");
  }
}
