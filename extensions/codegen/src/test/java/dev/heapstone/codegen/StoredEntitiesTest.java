package dev.heapstone.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.base.entity.EntityVersionCleaner;
import dev.heapstone.base.entity.EntityVersionContext;
import dev.heapstone.codegen.model.Animal;
import dev.heapstone.codegen.model.Dog;
import dev.heapstone.codegen.model.Person;
import dev.heapstone.codegen.model._Dog.DogCreator;
import dev.heapstone.codegen.model._Person.PersonCreator;
import dev.heapstone.codegen.model._Person.PersonUpdater;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.ObjectCopier;
import dev.heapstone.persistence.PersistenceChange;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageTypeStatistics;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageConnectionFoundation;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import dev.heapstone.storage.embedded.Reloader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredEntitiesTest {
  @TempDir Path folder;
  private EmbeddedStorageManager storage;
  private final EntityVersionContext<Long> context = EntityVersionContext.AutoIncrementingLong();
  private Consumer<EmbeddedStorageConnectionFoundation> setUp = foundation -> {};

  private void start(Object root) {
    storage =
        EmbeddedStorage.Foundation(
                Storage.ConfigurationBuilder()
                    .setStorageFileProvider(Storage.FileProvider(folder))
                    .setDurability(Durability.RELAXED))
            .onConnectionFoundation(setUp)
            .start(root);
  }

  /** A new manager, which knows no object. */
  private <R> R restart(R like) {
    storage.shutdown();
    start(null);
    R root = storage.root();
    assertThat(root).isNotSameAs(like);
    return root;
  }

  @AfterEach
  void isSound() {
    assertThat(storage.verify()).isEmpty();
    storage.shutdown();
  }

  private Person person(String name) {
    return PersonCreator.New().addLayer(context).name(name).create();
  }

  private void rename(Person person, String name) {
    PersonUpdater.setName(person, name);
    storage.store(person);
  }

  private List<String> names(Person person) {
    return context.versions(person).entrySet().stream()
        .map(version -> version.getKey() + "=" + version.getValue().name())
        .toList();
  }

  @Test
  void identityHistoryAndCounterGoOn() {
    List<Person> people = List.of(person("Ada"), person("Bob"));
    start(people);
    PersonUpdater.setName(people.get(0), "Augusta");
    rename(people.get(0), "Countess");
    long id = storage.store(people.get(0));
    assertThat(storage.unstoredChanges()).isEmpty();

    people = restart(people);
    assertThat(storage.getObject(id)).isSameAs(people.get(0));
    assertThat(EntityVersionContext.lookup(people.get(0)))
        .isSameAs(EntityVersionContext.lookup(people.get(1)));
    rename(people.get(1), "Robert");

    people = restart(people);
    assertThat(names(people.get(0))).containsExactly("0=Ada", "2=Augusta", "3=Countess");
    assertThat(names(people.get(1))).containsExactly("1=Bob", "4=Robert");
  }

  @Test
  void theCounterGoesOnPastEntitiesThatAreNotLoaded() {
    List<Lazy<Person>> people =
        List.of(Lazy.Reference(person("Ada")), Lazy.Reference(person("Bob")));
    start(people);
    rename(people.get(0).get(), "Augusta");
    Person bob = restart(people).get(1).get();
    rename(bob, "Robert");
    assertThat(names(bob)).containsExactly("1=Bob", "3=Robert");
  }

  @Test
  void allLayersComeBackWorking() {
    List<String> lines = new ArrayList<>();
    var releases =
        EntityVersionContext.<String>Mutable(EntityVersionCleaner.AmountPreserving(2))
            .currentVersion("a");
    var times =
        EntityVersionContext.AutoIncrementingInstant(
            EntityVersionCleaner.AgePreservingInstant(Duration.ofDays(1)));
    Person person =
        PersonCreator.New()
            .addLayer(releases)
            .addLayer(new Journal("log", lines))
            .addLayer(times)
            .name("A")
            .create();
    List<Object> root = List.of(person, lines);
    start(root);
    releases.currentVersion("b");
    rename(person, "B");

    root = restart(root);
    person = (Person) root.get(0);
    releases = (EntityVersionContext.Mutable<String>) EntityVersionContext.<String>lookup(person);
    assertThat(releases.currentVersion()).isEqualTo("b");
    releases.currentVersion("c");
    rename(person, "C");
    assertThat(releases.versions(person).keySet()).containsExactly("b", "c");
    assertThat(times.versions(person).values())
        .extracting(Person::name)
        .containsExactly("A", "B", "C");
    assertThat(root.get(1)).isEqualTo(List.of("log created A", "log before C", "log after C"));
  }

  @Test
  void entitiesInCyclesAreFoundInSetsAfterARestart() {
    Person ada = person("Ada");
    Person bob = PersonCreator.New().name("Bob").partner(ada).create();
    PersonUpdater.New(ada)
        .partner(bob)
        .pets(List.of(DogCreator.New().name("Rex").owner(ada).create()))
        .update();
    List<Set<Person>> sets =
        List.of(new TreeSet<>(List.of(bob, ada)), new HashSet<>(List.of(ada, bob)));
    start(sets);

    sets = restart(sets);
    Person first = sets.get(0).iterator().next();
    assertThat(first.name()).isEqualTo("Ada");
    assertThat(first.partner().partner())
        .isSameAs(first)
        .isSameAs(((Dog) first.pets().get(0)).owner());
    assertThat(sets).allMatch(set -> set.contains(first) && set.contains(first.partner()));
  }

  @Test
  void anUpdateWritesAsMuchAfterALongHistoryAsAfterAShortOne() {
    Person person = person("Ada");
    start(person);
    for (int i = 0; i < 100_000; i++) {
      PersonUpdater.setAge(person, i);
    }
    storage.store(person);
    long before = storage.createStorageStatistics().totalDataLength();
    rename(person, "Augusta");
    assertThat(storage.createStorageStatistics().totalDataLength() - before).isBetween(1L, 200L);
    assertThat(context.versions(restart(person))).hasSize(100_002);
  }

  @Test
  void underACleanerFewStoresWriteTheKeysAgain() {
    Person person =
        PersonCreator.New()
            .addLayer(
                EntityVersionContext.AutoIncrementingLong(
                    EntityVersionCleaner.AmountPreserving(100)))
            .create();
    start(person);
    List<Long> sizes = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      long before = storage.createStorageStatistics().committedDataLength();
      rename(person, "n" + i);
      sizes.add(storage.createStorageStatistics().committedDataLength() - before);
    }
    assertThat(sizes.subList(100, 1000)).filteredOn(size -> size > 200).hasSizeBetween(1, 11);
  }

  @Test
  void theStoredNamesAreThoseOfTheFileFormat() {
    start(
        PersonCreator.New()
            .addLayer(
                EntityVersionContext.AutoIncrementingLong(EntityVersionCleaner.AmountPreserving(1)))
            .addLayer(
                EntityVersionContext.AutoIncrementingInstant(
                    EntityVersionCleaner.AgePreservingInstant(Duration.ZERO)))
            .addLayer(EntityVersionContext.<String>Mutable().currentVersion("a"))
            .create());
    String types =
        storage
            .typeDictionary()
            .toString()
            .replace("dev.heapstone.base.entity.", "")
            .replaceAll("(?<=\\[|, )\\S+ ", "");
    assertThat(types.lines())
        .contains(
            "History [context, oldest, newest, count, other]",
            "History$Version [key, data, next]",
            "EntityVersionContext$Counter [cleaner, next]",
            "EntityVersionContext$Timer [cleaner, last]",
            "EntityVersionContext$Mutable [cleaner, current]",
            "AmountCleaner [amount]",
            "AgeCleaner [age]")
        .anyMatch(line -> line.endsWith("PersonEntity [loggers, state]"));
  }

  @Test
  void versionsThatACleanerDropsLeaveTheStorage() {
    Person person =
        PersonCreator.New()
            .addLayer(
                EntityVersionContext.AutoIncrementingLong(EntityVersionCleaner.AmountPreserving(3)))
            .create();
    start(person);
    for (int i = 1; i <= 100; i++) {
      rename(person, "n" + i);
    }
    assertThat(names(restart(person))).containsExactly("98=n98", "99=n99", "100=n100");
    storage.issueFullGarbageCollection();
    assertThat(storage.createTypeStatistics())
        .filteredOn(type -> type.typeName().endsWith("PersonData"))
        .singleElement()
        .extracting(StorageTypeStatistics::entityCount)
        .isEqualTo(3L);
  }

  @Test
  void anUpdateCanBeFoundUndoneOrCopied() {
    Person ada = person("Ada");
    start(ada);
    PersonUpdater.setName(ada, "Mistake");
    assertThat(storage.unstoredChanges()).extracting(PersistenceChange::object).contains(ada);
    assertThat(names(ObjectCopier.New().copy(ada))).containsExactly("0=Ada", "1=Mistake");
    Reloader.New(storage).reloadDeep(ada);
    assertThat(storage.unstoredChanges()).isEmpty();
    PersonUpdater.setName(ada, "Augusta");
    storage.storeChanges();
    assertThat(names(restart(ada))).containsExactly("0=Ada", "1=Augusta");
  }

  @Test
  void aContextThatStartsAnewReplacesNoVersion() {
    setUp = foundation -> foundation.registerConstant("versions", context);
    Person ada = person("Ada");
    start(ada);
    rename(ada, "Augusta");
    setUp =
        foundation ->
            foundation.registerConstant("versions", EntityVersionContext.AutoIncrementingLong());
    ada = restart(ada);
    rename(ada, "Countess");
    assertThat(names(ada)).containsExactly("0=Ada", "1=Augusta", "2=Countess");
  }

  @Test
  void threadsThatUpdateAndStoreLeaveEveryVersion() {
    List<Person> people = List.of(person("A"), person("B"));
    start(people);
    CompletableFuture.allOf(
            IntStream.range(0, 4)
                .mapToObj(
                    thread ->
                        CompletableFuture.runAsync(
                            () -> {
                              for (int i = 0; i < 250; i++) {
                                rename(people.get(i % 2), thread + ":" + i);
                              }
                            },
                            work -> new Thread(work).start()))
                .toArray(CompletableFuture<?>[]::new))
        .join();
    List<Person> loaded = restart(people);
    assertThat(loaded.stream().map(this::names))
        .isEqualTo(people.stream().map(this::names).toList());
    rename(loaded.get(0), "last");
    assertThat(names(loaded.get(0))).hasSize(502).endsWith("1002=last");
  }

  @Test
  void aValueThatCannotBeStoredIsRefusedWithItsPath() {
    Person ada = PersonCreator.New().create();
    start(ada);
    PersonUpdater.setPets(ada, new ArrayList<Animal>().subList(0, 0));
    assertThatThrownBy(() -> storage.store(ada))
        .hasMessageStartingWith("Cannot store PersonEntity.state.pets:");
  }
}
