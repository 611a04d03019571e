package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.base.OpenAdressingMiniSet;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceChange;
import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import dev.heapstone.storage.StorageException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("serial")
class ChangesTest extends StorageTestBase {
  static final class Shop {
    String name = "shop";
    int visits;
    transient int cache;
    final List<Box<Object>> orders = new ArrayList<>(List.of(new Box<>(1), new Box<>(2)));
    final Map<String, int[]> stock = new HashMap<>(Map.of("pens", new int[2]));
    final Set<Object> tokens = new HashSet<>();
    final Lazy<List<String>> archive = Lazy.Reference(new ArrayList<>());
  }

  record Copying(List<String> names) {
    Copying {
      names = new ArrayList<>(names);
    }
  }

  record Deep(List<List<String>> rows) {
    Deep {
      rows = new ArrayList<>(rows.stream().<List<String>>map(ArrayList::new).toList());
    }
  }

  /** Links its children to itself when it is read. */
  static final class Family implements Serializable {
    private static final long serialVersionUID = 1;
    transient List<Child> children = new ArrayList<>();
    int year;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeObject(children);
    }

    @SuppressWarnings("unchecked")
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      children = (List<Child>) in.readObject();
      children.forEach(child -> child.family = this);
    }
  }

  static final class Child {
    transient Family family;
  }

  private EmbeddedStorageManager storage;

  private <T> T loaded(T root) {
    start(root);
    storage = reopen();
    return storage.root();
  }

  private List<String> changes() {
    return storage.unstoredChanges().stream().map(Object::toString).toList();
  }

  @Test
  void eachChangeHasItsObjectPathAndFields() {
    Shop shop = loaded(new Shop());
    shop.name = "store";
    shop.visits++;
    shop.cache++;
    shop.orders.get(1).value = new Box<>("new");
    shop.stock.get("pens")[1] = 3;
    shop.archive.get().add("old");
    storage.storeAll(shop.archive, shop.orders);

    assertThat(changes())
        .containsExactlyInAnyOrder(
            "Shop: name, visits",
            "Shop.orders[1]: value",
            "Shop.stock[\"pens\"]: [content]",
            "Shop.archive.get(): [content]");
    assertThat(storage.unstoredChanges())
        .contains(new PersistenceChange(shop, "Shop", List.of("name", "visits")));
    assertThat(storage.storeChanges()).isEqualTo(4);
    assertThat(changes()).isEmpty();
    assertThat(reopenedRoot(shop))
        .usingRecursiveComparison()
        .ignoringFields("cache", "archive")
        .isEqualTo(shop);
    assertThat(reopen().<Shop>root().archive.get()).containsExactly("old");
  }

  @Test
  void withNoChangeNothingIsWrittenOrLoaded() throws IOException {
    Shop given = new Shop();
    IntStream.range(0, 100).forEach(i -> given.tokens.add(new Box<>("x".repeat(200) + i)));
    Shop shop = loaded(given);
    shop.name = String.join("", "sh", "op");
    long before = logSize();

    assertThat(storage.storeChanges()).isZero();
    assertThat(logSize()).isEqualTo(before);
    assertThat(shop.archive.isLoaded()).isFalse();
  }

  @Test
  void aSetOfIdentitiesIsUnchangedInAnyOrder() {
    OpenAdressingMiniSet<Object> given = OpenAdressingMiniSet.New();
    Stream.generate(Object::new).limit(50).forEach(given);
    var set = loaded(given);

    assertThat(changes()).isEmpty();
    set.add(new Object());
    assertThat(changes()).containsExactly("OpenAdressingMiniSet: [content]");
  }

  @Test
  void aLongTextIsComparedByItsContent() {
    StringBuilder text = loaded(new StringBuilder("x".repeat(200)));
    System.gc();

    assertThat(changes()).isEmpty();
    text.setCharAt(199, 'y');
    assertThat(changes()).containsExactly("StringBuilder: value");
  }

  @Test
  void anEqualObjectInPlaceOfAnotherIsAChange() {
    Box<List<Integer>> box = loaded(new Box<>(new ArrayList<>()));
    box.value = new ArrayList<>();

    assertThat(changes()).containsExactly("Box: value");
  }

  @Test
  void orderCountsWhereTheApplicationGivesIt() {
    List<Set<Integer>> sets =
        loaded(List.of(new HashSet<>(List.of(0, 16)), new LinkedHashSet<>(List.of(0, 16))));
    sets.forEach(
        set -> {
          set.remove(0);
          set.add(0);
        });

    assertThat(storage.unstoredChanges())
        .singleElement()
        .extracting(PersistenceChange::object)
        .isSameAs(sets.get(1));
  }

  @Test
  void aChangeBehindAClearedLazyIsFoundWhileItIsInMemory() {
    Shop shop = loaded(new Shop());
    List<String> archive = shop.archive.get();
    shop.archive.clear();
    archive.add("late");

    assertThat(changes()).singleElement().asString().matches("ArrayList\\(id \\d+\\): \\[content]");
    assertThat(storage.storeChanges()).isEqualTo(archive.size());
    assertThat(reopenedRoot(shop).archive.get()).containsExactly("late");
  }

  @Test
  void aNewRootIsAChange() {
    loaded(new Shop());
    storage.setRoot("text");

    assertThat(changes()).containsExactly("storage: root");
    assertThat(storage.storeChanges()).isEqualTo(1);
    assertThat(storage.storeChanges()).isZero();
    assertThat(reopen().<String>root()).isEqualTo("text");
  }

  @Test
  void aRefusedChangeIsListedAndStopsTheWholeCommit() throws IOException {
    Shop shop = loaded(new Shop());
    shop.visits++;
    shop.orders.get(0).value = Thread.currentThread();
    long before = logSize();

    assertThatThrownBy(storage::storeChanges)
        .isInstanceOf(PersistenceExceptionTypeNotPersistable.class);
    assertThat(logSize()).isEqualTo(before);
    assertThat(changes()).containsExactly("Shop: visits", "Shop.orders[0]: value");
  }

  @Test
  void aLongChainOfChangesHasShortPaths() {
    Box<Object> first = new Box<>(null);
    for (int i = 0; i < 100_000; i++) {
      first = new Box<>(first);
    }
    List<Box<Object>> all = new ArrayList<>();
    for (Box<Object> box = loaded(first); box != null; box = next(box)) {
      all.add(box);
    }
    all.get(100_000).value = 1;

    assertThat(changes())
        .containsExactly(
            "Box" + ".value".repeat(8) + " (99984 more steps) " + ".value".repeat(8) + ": value");
  }

  @SuppressWarnings("unchecked")
  private static Box<Object> next(Box<Object> box) {
    return (Box<Object>) box.value;
  }

  @Test
  void theListThatARecordHasCopiedNeverUndoesAChange() {
    Copying record = loaded(new Copying(List.of("a")));
    assertThat(changes()).isEmpty();
    record.names().add("b");

    assertThat(changes()).containsExactly("Copying.names: [content]");
    assertThat(List.of(storage.storeChanges(), storage.storeChanges())).containsExactly(1, 0);
    assertThat(reopenedRoot(record).names()).containsExactly("a", "b");
  }

  @Test
  void twoListsWithOneIdAreBothKept() {
    Copying given = new Copying(List.of("a"));
    List<Object> both = loaded(List.of(given, new Box<>(given.names())));
    ((Copying) both.get(0)).names().add("record");
    ((List<?>) ((Box<?>) both.get(1)).value).clear();

    assertThat(List.of(storage.storeChanges(), storage.storeChanges())).containsExactly(2, 0);
    List<Object> again = reopenedRoot(both);
    assertThat(((Copying) again.get(0)).names()).containsExactly("a", "record");
    assertThat(((Box<?>) again.get(1)).value).isEqualTo(List.of());
  }

  @Test
  void aChangeInADeepCopyIsFound() {
    Deep deep = loaded(new Deep(List.of(List.of("a"), List.of("b"))));
    assertThat(changes()).isEmpty();
    deep.rows().get(1).add("c");

    assertThat(List.of(storage.storeChanges(), storage.storeChanges())).containsExactly(1, 0);
    assertThat(reopenedRoot(deep).rows()).containsExactly(List.of("a"), List.of("b", "c"));
  }

  @Test
  void comparingGivesNoObjectInUseToTheCodeThatBuildsOthers() {
    Family given = new Family();
    given.children.add(new Child());
    Family family = loaded(given);
    family.year++;

    assertThat(changes()).containsExactly("Family: [content]");
    assertThat(family.children.get(0).family).isSameAs(family);
  }

  @Test
  void aWrapperThatHidesItsSetIsCompared() {
    Set<DayOfWeek> days = Collections.synchronizedSet(EnumSet.of(DayOfWeek.MONDAY));
    storage = start(days);
    assertThat(changes()).isEmpty();
    days.add(DayOfWeek.FRIDAY);
    storage.storeChanges();

    storage = reopen();
    assertThat(changes()).isEmpty();
    storage.<Set<DayOfWeek>>root().remove(DayOfWeek.MONDAY);
    storage.storeChanges();
    assertThat(changes()).isEmpty();
    assertThat(reopenedRoot(days)).containsExactly(DayOfWeek.FRIDAY);
  }

  @Test
  void aSynchronizedListIsStoredUnderItsMonitor() {
    List<Integer> list = loaded(Collections.synchronizedList(new ArrayList<>()));
    CompletableFuture<Void> adding = inThread(() -> IntStream.range(0, 300_000).forEach(list::add));

    while (!adding.isDone()) {
      storage.storeChanges();
    }
    storage.storeChanges();

    assertThat(reopenedRoot(list)).isEqualTo(list);
  }

  @Test
  void aReadOnlyStorageListsChangesAndAStoppedOneSaysSo() {
    start(new Shop()).shutdown();
    storage = start(EmbeddedStorage.Foundation(configuration().setReadOnly(true)));
    storage.<Shop>root().visits++;

    assertThat(changes()).containsExactly("Shop: visits");
    assertThatThrownBy(storage::storeChanges).hasMessageContaining("read-only");
    storage.shutdown();
    assertThatThrownBy(storage::unstoredChanges)
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("shut down");
  }

  /** Forgets a store. */
  public static final class Forgetful {
    public static void main(String[] arguments) {
      Shop shop = new Shop();
      var storage =
          EmbeddedStorageConfiguration.Builder()
              .setStorageDirectory(arguments[0])
              .set("log-unstored-changes", arguments[1])
              .createEmbeddedStorageFoundation()
              .start(shop);
      shop.orders.clear();
      storage.shutdown();
      storage.shutdown();
    }
  }

  @Test
  void anOptionLogsThemAtShutdown() throws Exception {
    assertThat(Jvm.run(Jvm.current(), List.of(), Forgetful.class, folder(), true).lines())
        .singleElement()
        .asString()
        .contains("WARN")
        .endsWith("Not stored at shutdown: Shop.orders: [content]");
    assertThat(Jvm.run(Jvm.current(), List.of(), Forgetful.class, folder(), false)).isEmpty();
  }
}
