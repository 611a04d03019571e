package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.base.ArrayAccessor;
import dev.heapstone.base.BulkList;
import dev.heapstone.base.Equalator;
import dev.heapstone.base.OpenAdressingMiniSet;
import dev.heapstone.base.XCollection;
import dev.heapstone.base.XGettingCollection;
import dev.heapstone.base.XSequence;
import dev.heapstone.base.XSettingList;
import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Stores the collections of the base module. */
class BaseCollectionsTest extends StorageTestBase {
  private static final String BASE = "dev.heapstone.base.";

  record Member(XGettingCollection<Object> of) {}

  /** One of each kind, all on the same list, array and set. */
  static final class All {
    final BulkList<String> list = BulkList.New("a", null, "c");
    final XSequence<String> view = list.view();
    final XSequence<String> head = list.view(0, 2);
    final XSettingList<String> tail = list.range(1, 3);
    final XSequence<String> immutable = list.immure();
    final List<String> old = list.old();
    final String[] array = {"x", "y"};
    final ArrayAccessor<String> accessor = new ArrayAccessor<>(array);
    final Object member = new Box<>("member");
    final OpenAdressingMiniSet<Object> set =
        OpenAdressingMiniSet.New(BulkList.New(member, DayOfWeek.MONDAY, null));
    final XGettingCollection<Object> setView = set.view();
    final XGettingCollection<Object> immutableSet = set.immure();
    final Set<Object> oldSet = set.old();
    final Equalator<Object> equality = Equalator.identity();

    /** Opens a storage of one, and uses it. */
    public static void main(String[] args) {
      try (var storage = EmbeddedStorage.start(Path.of(args[0]))) {
        All all = storage.root();
        all.tail.set(0, "b");
        all.old.add("d");
        assertThat(all.view).containsExactly("a", "b", "c", "d");
        assertThat(all.head).containsExactly("a", "b");
        assertThat(all.immutable.immure()).isSameAs(all.immutable).containsExactly("a", null, "c");
        assertThat(all.accessor.getArray()).isSameAs(all.array).containsExactly("x", "y");
        assertThat(all.oldSet.remove(all.member)).isTrue();
        assertThat(all.setView).containsExactlyInAnyOrder(DayOfWeek.MONDAY, null);
        assertThat(all.set.contains(DayOfWeek.MONDAY)).isTrue();
        assertThat(all.immutableSet.contains(all.member)).isTrue();
        assertThat(all.immutableSet.immure()).isSameAs(all.immutableSet);
        assertThat(all.equality).isSameAs(Equalator.identity());
      }
      System.out.println("works");
    }
  }

  @Test
  void allKindsWorkInANewJvm() throws Exception {
    start(new All()).shutdown();
    assertThat(Jvm.run(Jvm.current(), List.of(), All.class, folder())).endsWith("works");
  }

  @Test
  void theirStoredNamesAreThoseOfTheFormatPage() throws IOException {
    assertThat(start(new All()).typeDictionary().typeNames())
        .filteredOn(name -> name.startsWith(BASE))
        .hasSize(11)
        .map(name -> "`" + name.substring(BASE.length()) + "`")
        .isSubsetOf(
            Pattern.compile("`[^`\n]+`")
                .matcher(Files.readString(Path.of("../docs/file-format.md")))
                .results()
                .map(MatchResult::group)
                .toList());
  }

  @Test
  void spareCapacityIsNotStored() throws IOException {
    BulkList<Object> list = BulkList.New(1 << 20);
    list.add(OpenAdressingMiniSet.New(1 << 20));
    start(list);

    assertThat(logSize()).isLessThan(1000);
    BulkList<Object> loaded = reopenedRoot(list);
    assertThat(loaded.currentCapacity()).isOne();
    assertThat(((XCollection<?>) loaded.first()).currentCapacity()).isOne();
  }

  @Test
  void storingAgainWritesTheChange() {
    All all = new All();
    EmbeddedStorageManager storage = start(all);
    all.list.removeAt(1);
    all.accessor.reverse();
    all.set.nullRemove();
    storage.storeAll(all.list, all.accessor, all.set);

    All loaded = reopenedRoot(all);
    assertThat(loaded.list).containsExactly("a", "c");
    assertThat(loaded.tail).containsExactly("c");
    assertThat(loaded.array).containsExactly("y", "x");
    assertThat(loaded.set).containsExactlyInAnyOrder(loaded.member, DayOfWeek.MONDAY);
  }

  @Test
  void storingAViewWritesTheCollectionBehindIt() {
    All all = new All();
    EmbeddedStorageManager storage = start(all);
    all.tail.set(0, "b");
    all.oldSet.clear();
    storage.store(all.tail.old());
    storage.store(all.oldSet);

    All loaded = reopenedRoot(all);
    assertThat(loaded.list).containsExactly("a", "b", "c");
    assertThat(loaded.set).isEmpty();
  }

  static Stream<Supplier<XGettingCollection<Object>>> roots() {
    return Stream.of(
        () -> BulkList.NewFromSingle(new Object()),
        () -> new ArrayAccessor<>(new Object()),
        () -> OpenAdressingMiniSet.New().addAll(new Object()));
  }

  @ParameterizedTest
  @MethodSource("roots")
  void theRootPassedToStartIsFilled(Supplier<XGettingCollection<Object>> maker) {
    XGettingCollection<Object> first = maker.get();
    if (first instanceof XSettingList<Object> list) {
      list.setFirst(new Member(first));
    } else {
      first.old().clear();
      first.old().add(new Member(first));
    }
    start(first).shutdown();

    XGettingCollection<Object> second = maker.get();
    start(second);

    assertThat(second.size()).isOne();
    assertThat(((Member) second.get()).of() == second).isTrue();
    assertThat(second.contains(second.get())).isTrue();
  }

  @Test
  void cyclesThroughViewsAndImmutableCopiesStayCycles() {
    BulkList<Object> list = BulkList.New();
    Box<Object> box = new Box<>(null);
    list.addAll(list, new Member(list.view()), box);
    box.value = list.immure();

    XSequence<?> copy = (XSequence<?>) roundTrip(box.value);

    XSequence<?> loaded = (XSequence<?>) copy.first();
    assertThat(loaded.first() == loaded).isTrue();
    assertThat(((Member) loaded.at(1)).of().get() == loaded).isTrue();
    assertThat(((Box<?>) loaded.last()).value == copy).isTrue();
  }

  @Test
  void listsThatAreKeysAreFoundAgain() {
    Map<XSequence<String>, Integer> map = new HashMap<>();
    Stream.of(BulkList.New("a", "b"), new ArrayAccessor<>("c")).forEach(key -> map.put(key, 1));
    map.put(BulkList.New("d", "e").immure(), 2);
    map.put(BulkList.New("f", "g").view(1, 2), 3);

    Map<XSequence<String>, Integer> loaded = roundTrip(map);

    assertThat(loaded).hasSize(4).containsAllEntriesOf(map);
  }

  @Test
  void aSetFindsMembersThatLeadBackToIt() {
    OpenAdressingMiniSet<Object> set = OpenAdressingMiniSet.New();
    set.addAll(set, new Member(set), new Member(set.view()), new Box<>(set.old()));

    OpenAdressingMiniSet<Object> loaded = roundTrip(set);

    assertThat(loaded.countBy(loaded::contains)).isEqualTo(4);
    assertThat(loaded.contains(loaded)).isTrue();
    assertThat(loaded.countBy(own -> own instanceof Member member && member.of().contains(own)))
        .isEqualTo(2);
  }

  @Test
  void valuesInAListComeBackEqualButNotTheSame() {
    BulkList<String> loaded = roundTrip(BulkList.New("apple", "pear"));

    assertThat(loaded.contains("pear")).isFalse();
    assertThat(loaded.indexBy("pear"::equals)).isOne();
    assertThat(loaded.old().indexOf("pear")).isOne();
  }

  static Stream<Arguments> refused() {
    BulkList<Object> list = BulkList.New("a", "b");
    return Stream.of(
        arguments(new Box<>(OpenAdressingMiniSet.New(list)), "java.lang.String, whose identity"),
        arguments(new Box<>(OpenAdressingMiniSet.New(list).immure()), "Use a HashSet"),
        arguments(new Box<>(OpenAdressingMiniSet.New().iterator()), "It is an iterator"),
        arguments(new Box<>(list.iterator()), "It is an iterator"),
        arguments(new Box<>(list.old().subList(0, 1)), "live view"),
        arguments(new Box<>(BulkList.New("a", new Thread())), "Box.value[1]"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("refused")
  void whatWouldNotWorkIsRefused(Box<?> box, String reason) {
    EmbeddedStorageManager storage = start(new Box<>(null));
    assertThatThrownBy(() -> storage.store(box))
        .isInstanceOf(PersistenceExceptionTypeNotPersistable.class)
        .hasMessageContaining(reason);
  }
}
