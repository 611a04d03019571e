package dev.heapstone.storage.embedded;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each case runs alone, and beside enough other objects to be loaded by two threads. */
@ParameterizedClass
@ValueSource(ints = {0, 40_000})
class CyclesTest extends StorageTestBase {
  private final int ballast;

  CyclesTest(int ballast) {
    this.ballast = ballast;
  }

  private <T> T load(T graph) {
    record Loaded<T>(T graph, List<Object> ballast) {}
    return roundTrip(new Loaded<>(graph, Stream.generate(Object::new).limit(ballast).toList()))
        .graph();
  }

  static final class Team {
    final String name;
    final Set<Player> players = new HashSet<>();
    final Set<Player> sorted = new TreeSet<>(Comparator.reverseOrder());
    Object extra;

    Team(String name) {
      this.name = name;
    }
  }

  record Player(Team team, String name) implements Comparable<Player> {
    @Override
    public int compareTo(Player other) {
      return (team.name + name).compareTo(other.team.name + other.name);
    }
  }

  @Test
  void membersOfSetsMayPointBackAtTheOwner() {
    Team team = new Team("red");
    Stream.of("a", "b", "c").forEach(name -> team.players.add(new Player(team, name)));
    team.sorted.addAll(team.players);
    team.extra = Set.copyOf(team.players);

    Team loaded = load(team);

    Player b = new Player(loaded, "b");
    assertThat(List.of(loaded.players, loaded.sorted, (Set<?>) loaded.extra))
        .allMatch(set -> set.size() == 3 && set.contains(b));
    assertThat(loaded.sorted).extracting(Player::name).containsExactly("c", "b", "a");
  }

  /** Its hash is that of a set, which may be in the same cycle. */
  static final class Tagged {
    Set<Object> tags;
    Object owner;

    @Override
    public boolean equals(Object other) {
      return other instanceof Tagged tagged && tags.equals(tagged.tags);
    }

    @Override
    public int hashCode() {
      return tags.hashCode();
    }
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void hashesMayDependOnOtherSets(boolean immutable, boolean innermostFirst) {
    List<Set<Object>> sets = new ArrayList<>();
    Set<Object> inner = new HashSet<>(Set.of(new Box<>(sets)));
    for (int level = 0; level < 8; level++) {
      Tagged member = new Tagged();
      member.tags = inner;
      member.owner = sets;
      inner = immutable ? Set.of(member, "a", "b") : new HashSet<>(Set.of(member, "a", "b"));
      sets.add(innermostFirst ? level : 0, inner);
    }
    assertThat(load(sets))
        .hasSize(8)
        .allMatch(set -> set.size() == 3 && set.containsAll(new ArrayList<>(set)));
  }

  @Test
  void containersMayHoldThemselves() {
    Object[] array = new Object[2];
    List<Object> list = new ArrayList<>();
    array[0] = array;
    array[1] = Optional.of(List.of(list));
    list.add(array);

    Object[] loaded = load(array);

    assertThat(loaded[0] == loaded).isTrue();
    List<?> immutable = (List<?>) ((Optional<?>) loaded[1]).orElseThrow();
    assertThat(((List<?>) immutable.get(0)).get(0) == loaded).isTrue();
  }

  record Checked(Box<Object> owner, List<Box<Object>> parts) {
    Checked {
      if (parts.isEmpty() || parts.get(0).value == null) {
        throw new IllegalArgumentException("incomplete");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRecordsConstructorMayCheckItsComponents(boolean cyclic) {
    Box<Object> owner = new Box<>(null);
    Box<Object> part = new Box<>(cyclic ? Optional.of(owner) : Optional.of(1));
    owner.value = new Checked(cyclic ? owner : null, new ArrayList<>(List.of(part)));

    Box<Object> loaded = load(owner);

    assertThat(((Checked) loaded.value).parts().get(0).value)
        .isEqualTo(Optional.of(cyclic ? loaded : 1));
  }

  record Copying(List<Object> items) {
    Copying {
      items = new ArrayList<>(items);
    }
  }

  @Test
  void aDefensiveCopyInACycleIsComplete() {
    Box<Object> owner = new Box<>(null);
    Copying record = new Copying(List.of(owner));
    owner.value = record;
    record.items().add(record);

    Copying loaded = load(record);

    assertThat(loaded.items().size()).isEqualTo(2);
    assertThat(((Box<?>) loaded.items().get(0)).value == loaded && loaded.items().get(1) == loaded)
        .isTrue();
  }

  @Test
  void storingADefensiveCopyHasAnEffect() {
    start(new Copying(List.of("a")));
    EmbeddedStorageManager storage = reopen();
    Copying loaded = storage.root();
    loaded.items().add("b");
    storage.store(loaded.items());
    assertThat(reopenedRoot(loaded).items()).containsExactly("a", "b");
  }

  static final class Keyed {
    Lazy<Box<Object>> key;
    Object owner;

    @Override
    public boolean equals(Object other) {
      return other instanceof Keyed keyed && key.get().value.equals(keyed.key.get().value);
    }

    @Override
    public int hashCode() {
      return key.get().value.hashCode();
    }
  }

  @Test
  void aHashMayLookBehindALazy() {
    Set<Keyed> set = new HashSet<>();
    List<Object> graph = new ArrayList<>(List.of(set));
    for (int i = 0; i < 10; i++) {
      Keyed member = new Keyed();
      member.key = Lazy.Reference(new Box<>(List.of(i)));
      member.owner = set;
      set.add(member);
      if (i % 2 == 0) {
        graph.add(member.key.get());
      }
    }

    List<Object> loaded = load(graph);

    Set<?> members = (Set<?>) loaded.get(0);
    assertThat(members.size() == 10 && members.containsAll(set)).isTrue();
    assertThat(members.stream().<Object>map(member -> ((Keyed) member).key.get()))
        .containsAll(loaded.subList(1, 6));
  }

  record Person(String name, Set<Person> friends) {}

  @Test
  void hashesMayIncludeEachOther() {
    Person ann = new Person("Ann", new HashSet<>());
    Person bob = new Person("Bob", new HashSet<>());
    ann.friends().add(bob);
    bob.friends().add(ann);
    Person loaded = load(ann);
    assertThat(loaded.friends().iterator().next().friends().iterator().next()).isSameAs(loaded);
  }

  record Invoice(Lazy<List<Box<Invoice>>> lines) {
    Invoice {
      requireNonNull(lines.get());
    }
  }

  @Test
  void aConstructorMayLookBehindALazyThatLeadsBackToIt() {
    Invoice invoice = new Invoice(Lazy.Reference(new ArrayList<>()));
    invoice.lines().get().add(new Box<>(invoice));
    List<Object> loaded = load(List.of(invoice, invoice.lines().get()));
    assertThat(((Box<?>) ((List<?>) loaded.get(1)).get(0)).value).isSameAs(loaded.get(0));
  }

  record Deep(Map<String, List<String>> lists) {
    Deep {
      lists = new HashMap<>(lists);
      lists.replaceAll((key, list) -> new ArrayList<>(list));
    }
  }

  @Test
  void storingAPartOfADeepCopyHasAnEffect() {
    start(new Deep(Map.of("key", List.of("a"))));
    EmbeddedStorageManager storage = reopen();
    Deep loaded = storage.root();
    loaded.lists().get("key").add("b");
    storage.store(loaded.lists().get("key"));
    assertThat(reopenedRoot(loaded).lists()).isEqualTo(Map.of("key", List.of("a", "b")));
  }

  @Test
  void aPartThatARestartHasReplacedIsRefused() {
    start(new Deep(Map.of("key", List.of("a"))));
    EmbeddedStorageManager storage = reopen();
    List<String> part = storage.<Deep>root().lists().get("key");
    storage.shutdown();
    storage.start();
    assertThatThrownBy(() -> storage.store(part)).hasMessageContaining("reset by a restart");
  }

  @Test
  void aRestartResetsACopyAndItsOriginal() {
    Copying record = new Copying(List.of("a"));
    start(List.of(record, record.items()));
    EmbeddedStorageManager storage = reopen();
    List<Object> loaded = storage.root();
    List<Object> copy = ((Copying) loaded.get(0)).items();
    copy.clear();
    ((List<?>) loaded.get(1)).clear();
    storage.shutdown();
    storage.start();
    assertThat(List.of(copy, loaded.get(1))).containsOnly(List.of("a"));
  }

  static final class Keeper {
    final List<Squad> squads = new ArrayList<>();
  }

  record Squad(Map<String, Set<Keeper>> roles) {
    Squad {
      roles =
          roles.entrySet().stream()
              .collect(Collectors.toMap(Map.Entry::getKey, role -> new HashSet<>(role.getValue())));
    }
  }

  @Test
  void aDeepCopyInACycleSeesTheInnerSetsFilled() {
    Keeper keeper = new Keeper();
    keeper.squads.add(new Squad(Map.of("keeper", Set.of(keeper))));

    Keeper loaded = roundTrip(keeper);

    assertThat(loaded.squads.get(0).roles().get("keeper")).containsExactly(loaded);
  }
}
