package dev.heapstone.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.base.entity.EntityVersionCleaner;
import dev.heapstone.base.entity.EntityVersionContext;
import dev.heapstone.codegen.model.Person;
import dev.heapstone.codegen.model._Person.PersonCreator;
import dev.heapstone.codegen.model._Person.PersonUpdater;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VersionsTest {
  private static Person person(EntityVersionContext<?> context) {
    return PersonCreator.New().addLayer(context).create();
  }

  private static <K> List<String> ages(EntityVersionContext<K> context, Person person) {
    return context.versions(person).entrySet().stream()
        .map(version -> version.getKey() + "=" + version.getValue().getAge())
        .toList();
  }

  @Test
  void aContextCountsTheStatesOfAllItsEntities() {
    var context = EntityVersionContext.AutoIncrementingLong();
    Person one = person(context);
    Person two = PersonCreator.New().addLayer(context).addLayer(context).create();
    Map<Long, Person> before = context.versions(one);
    PersonUpdater.setAge(one, 7);
    assertThat(ages(context, one)).containsExactly("0=0", "2=7");
    assertThat(ages(context, two)).containsExactly("1=0");
    assertThat(before).hasSize(1).isUnmodifiable();
    assertThat(EntityVersionContext.<Long>lookup(one)).isSameAs(context);
  }

  @Test
  void timesFollowTheClockAndRiseEvenIfThatGoesBack() throws ReflectiveOperationException {
    Instant start = Instant.now();
    var context = EntityVersionContext.AutoIncrementingInstant();
    Person person = person(context);
    Instant ahead = start.plusSeconds(3600);
    var last = context.getClass().getDeclaredField("last");
    last.setAccessible(true);
    last.set(context, ahead);
    PersonUpdater.setAge(person, 1);
    PersonUpdater.setAge(person, 2);
    List<Instant> keys = List.copyOf(context.versions(person).keySet());
    assertThat(keys.get(0)).isBetween(start.minusSeconds(60), start.plusSeconds(600));
    assertThat(keys).hasSize(3).endsWith(ahead.plusNanos(1), ahead.plusNanos(2));
  }

  @Test
  void aMutableContextNeedsAKey() {
    assertThatThrownBy(() -> person(EntityVersionContext.Mutable()))
        .hasMessageContaining("Call currentVersion(key)");
  }

  @Test
  void aVersionGoesWhenItHasBeenReplacedForLongEnough() {
    Instant now = Instant.now();
    var context =
        EntityVersionContext.Mutable(
            EntityVersionCleaner.AgePreservingInstant(Duration.ofHours(10)));
    Person person = person(context.currentVersion(now.minus(Duration.ofHours(30))));
    List<List<Integer>> kept = new ArrayList<>();
    for (int hours : List.of(20, 11, 9, 1)) {
      context.currentVersion(now.minus(Duration.ofHours(hours)));
      PersonUpdater.setAge(person, hours);
      kept.add(context.versions(person).values().stream().map(Person::getAge).toList());
    }
    assertThat(kept).containsExactly(List.of(20), List.of(11), List.of(11, 9), List.of(11, 9, 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 1000})
  void aHistoryIsABoundedMapInTheOrderOfWriting(int amount) {
    Random random = new Random(amount);
    EntityVersionContext.Mutable<Integer> context =
        EntityVersionContext.Mutable(EntityVersionCleaner.AmountPreserving(amount));
    var counted =
        EntityVersionContext.AutoIncrementingLong(EntityVersionCleaner.AmountPreserving(amount));
    Person person =
        PersonCreator.New().addLayer(context.currentVersion(0)).addLayer(counted).create();
    List<String> model = new ArrayList<>(List.of("0=0"));
    for (int step = 1; step < 500; step++) {
      int key = random.nextInt(12);
      context.currentVersion(key);
      PersonUpdater.setAge(person, step);
      model.removeIf(version -> version.startsWith(key + "="));
      model.add(key + "=" + step);
      model.subList(0, Math.max(0, model.size() - amount)).clear();
      assertThat(ages(context, person)).isEqualTo(model);
      assertThat(ages(counted, person))
          .isEqualTo(
              IntStream.rangeClosed(Math.max(0, step + 1 - amount), step)
                  .mapToObj(i -> i + "=" + i)
                  .toList());
    }
  }

  @Test
  void anotherContextAnswersOnlyIfItIsClearWhichIsMeant() {
    var other = EntityVersionContext.AutoIncrementingLong();
    assertThat(ages(other, person(EntityVersionContext.AutoIncrementingLong())))
        .containsExactly("0=0");
    assertThatThrownBy(() -> other.versions(person(EntityVersionContext.AutoIncrementingInstant())))
        .hasMessageContaining("no version context of this kind");
    var second = EntityVersionContext.AutoIncrementingLong();
    person(second);
    Person both =
        PersonCreator.New()
            .addLayer(EntityVersionContext.AutoIncrementingLong())
            .addLayer(second)
            .create();
    assertThatThrownBy(() -> other.versions(both)).hasMessageContaining("several version contexts");
    assertThat(ages(second, both)).containsExactly("1=0");
  }

  @Test
  void aCleanerMustKeepSomething() {
    assertThatThrownBy(() -> EntityVersionCleaner.AmountPreserving(0))
        .hasMessage("At least 1 version must be kept, not 0");
    assertThatThrownBy(() -> EntityVersionCleaner.AgePreservingInstant(Duration.ofDays(-1)))
        .hasMessageContaining("cannot be negative");
  }
}
