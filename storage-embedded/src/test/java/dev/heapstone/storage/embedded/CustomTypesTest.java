package dev.heapstone.storage.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.Persistence;
import dev.heapstone.persistence.PersistenceTypeHandler;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Currency;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Handlers, constants and the field evaluator. */
class CustomTypesTest extends StorageTestBase {
  static final class Money {
    final long cents;
    final Currency currency;
    final Runnable formatter = () -> {};

    Money(long cents, Currency currency) {
      this.cents = cents;
      this.currency = currency;
    }
  }

  static final class Peer {
    Peer other;
    final List<String> notes = new ArrayList<>();
  }

  private EmbeddedStorageManager startWith(
      Object root, Consumer<EmbeddedStorageConnectionFoundation> setUp) {
    return start(EmbeddedStorage.Foundation(folder()).onConnectionFoundation(setUp).setRoot(root));
  }

  @Test
  void aHandlersFieldsCanChangeLikeAnyOthers() {
    var old =
        PersistenceTypeHandler.For(Money.class)
            .field("amount", int.class, money -> (int) money.cents)
            .create(stored -> new Money(stored.<Integer>get("amount"), null));
    startWith(
            new Box<>(new Money(150, null)),
            connection -> connection.registerCustomTypeHandler(old))
        .shutdown();

    var current =
        PersistenceTypeHandler.For(Money.class)
            .field("currency", Currency.class, money -> money.currency)
            .field("cents", long.class, money -> money.cents)
            .create(stored -> new Money(stored.get("cents"), stored.get("currency")));
    var rules =
        Persistence.RefactoringMapping()
            .map(Money.class.getName() + "#amount", Money.class.getName() + "#cents");
    Box<Money> loaded =
        start(
                EmbeddedStorage.Foundation(folder())
                    .registerTypeHandler(current)
                    .setRefactoringMappingProvider(rules))
            .root();

    assertThat(loaded.value.cents).isEqualTo(150);
    assertThat(loaded.value.formatter).isNotNull();
  }

  @Test
  void eachVersionOfATypeHasATableWithItsOwnFields() throws IOException {
    var old =
        PersistenceTypeHandler.For(Money.class)
            .field("cents", int.class, money -> (int) money.cents)
            .create(stored -> new Money(stored.<Integer>get("cents"), null));
    var current =
        PersistenceTypeHandler.For(Money.class)
            .field("cents", long.class, money -> money.cents)
            .field("currency", Currency.class, money -> money.currency)
            .create(stored -> new Money(stored.get("cents"), stored.get("currency")));
    startWith(
            new ArrayList<>(List.of(Lazy.Reference(new Money(150, null)))),
            connection -> connection.registerCustomTypeHandler(old))
        .shutdown();
    List<Lazy<Money>> root = new ArrayList<>();
    var storage = startWith(root, connection -> connection.registerCustomTypeHandler(current));
    long id = storage.store(new Money(7, null));
    Path tables = temporary.resolve("tables");
    storage.exportCsv(tables);
    Path first = tables.resolve(Money.class.getName() + ".csv");
    assertThat(tables.resolve(Money.class.getName() + "-2.csv"))
        .content(UTF_8)
        .endsWith("ObjectId,cents,currency\r\n" + id + ",7,\r\n");
    Files.writeString(first, Files.readString(first).replace(",150\r", ",175\r"));

    storage.importCsv(first);

    assertThat(root.get(0).get().cents).isEqualTo(175);

    Path shortName = tables.resolve("Money.csv");
    assertThatThrownBy(() -> storage.exportCsv(shortName)).hasMessageContaining("any of");
    storage.store(root.get(0).get());
    storage.exportCsv(shortName);
    assertThat(shortName).content(UTF_8).contains("cents,currency", ",175,");
    storage.importCsv(shortName);
  }

  @Test
  void aFillingHandlerClosesCyclesAndFillsTheRoot() {
    var handler =
        PersistenceTypeHandler.For(Peer.class)
            .field("other", Peer.class, peer -> peer.other)
            .field("notes", String[].class, peer -> peer.notes.toArray(String[]::new))
            .fill(
                Peer::new,
                (peer, stored) -> {
                  peer.other = stored.get("other");
                  peer.notes.clear();
                  Collections.addAll(peer.notes, stored.get("notes"));
                });
    Peer first = new Peer();
    first.other = new Peer();
    first.other.other = first;
    first.other.notes.add("a");
    startWith(first, connection -> connection.registerCustomTypeHandler(handler)).shutdown();

    Peer loaded = new Peer();
    startWith(loaded, connection -> connection.registerCustomTypeHandler(handler));

    assertThat(loaded.other.other).isSameAs(loaded);
    assertThat(loaded.other.notes).containsExactly("a");
  }

  static final class Member {
    final Set<Member> friends = new LinkedHashSet<>();
  }

  @Test
  void aFillerThatCopiesAListInACycleGetsAllOfIt() {
    var handler =
        PersistenceTypeHandler.For(Member.class)
            .field("friends", List.class, member -> new ArrayList<>(member.friends))
            .fill(
                Member::new,
                (member, stored) -> {
                  member.friends.clear();
                  member.friends.addAll(stored.<List<Member>>get("friends"));
                });
    Member first = new Member();
    Member second = new Member();
    first.friends.add(second);
    second.friends.add(first);
    startWith(first, connection -> connection.registerCustomTypeHandler(handler)).shutdown();

    Member loaded =
        startWith(null, connection -> connection.registerCustomTypeHandler(handler)).root();

    assertThat(loaded.friends)
        .singleElement()
        .satisfies(friend -> assertThat(friend.friends).containsExactly(loaded));
  }

  @Test
  void aConstantComesBackAsTheOneThatIsRegisteredThen() {
    Comparator<String> byLength = Comparator.comparing(String::length);
    Peer nobody = new Peer();
    Set<String> words = new TreeSet<>(byLength);
    words.addAll(List.of("bb", "c"));
    startWith(
            List.of(words, new Peer(), nobody),
            connection ->
                connection.registerConstant("order", byLength).registerConstant("nobody", nobody))
        .shutdown();
    assertThatThrownBy(this::reopen).hasMessageContaining("no constant is registered as");

    Peer newNobody = new Peer();
    List<Object> loaded =
        startWith(
                null,
                connection ->
                    connection
                        .registerConstant("order", byLength)
                        .registerConstant("nobody", newNobody))
            .root();

    assertThat(loaded.get(0)).hasToString("[c, bb]");
    assertThat(loaded.get(1)).isNotSameAs(newNobody);
    assertThat(loaded.get(2)).isSameAs(newNobody);
  }

  @Test
  void theEvaluatorLeavesFieldsOut() {
    Consumer<EmbeddedStorageConnectionFoundation> noRunnables =
        connection ->
            connection.setFieldEvaluatorPersistable(
                (type, field) -> field.getType() != Runnable.class);
    startWith(new Money(5, null), noRunnables).shutdown();

    Money loaded = startWith(null, noRunnables).root();

    assertThat(loaded.cents).isEqualTo(5);
    assertThat(loaded.formatter).isNull();
  }

  @Test
  void aRootThatIsRebuiltCannotBeFilled() {
    start(new Random(1)).shutdown();
    assertThatThrownBy(() -> start(new Random(1)))
        .hasMessageContainingAll("cannot be filled", "ensureRoot");
  }

  @Test
  void aSerialFormMayBePartOfACycle() {
    com.google.common.collect.Multimap<String, Box<Object>> map =
        com.google.common.collect.HashMultimap.create();
    map.put("a", new Box<>(map));

    var loaded = roundTrip(map);

    assertThat(loaded.get("a"))
        .singleElement()
        .satisfies(box -> assertThat(box.value).isSameAs(loaded));
  }

  @Test
  void anExceptionMayBeTheCauseOfOneThatItSuppresses() {
    Exception first = new Exception("first");
    first.addSuppressed(new Exception("second", first));
    assertThat(roundTrip(first).getSuppressed()[0].getCause()).hasMessage("first");
  }

  @SuppressWarnings("serial")
  static final class NeverCloned extends LinkedHashMap<String, Integer> {
    @Override
    public Object clone() {
      return this;
    }
  }

  @Test
  void storingAMapLeavesItAsItIs() {
    NeverCloned map = new NeverCloned();
    map.put("a", 1);
    start(map);
    assertThat(map).containsEntry("a", 1);
  }

  @SuppressWarnings("serial")
  static final class Label implements Serializable {
    private Object writeReplace() {
      return "text";
    }
  }

  @Test
  void anObjectThatReplacesItselfComesBackAsItsReplacement() {
    assertThat(roundTrip(new Box<Object>(new Label())).value).isEqualTo("text");
  }

  @Test
  void aSynchronizedListIsReadUnderItsMonitor() {
    List<Integer> list = Collections.synchronizedList(new ArrayList<>());
    EmbeddedStorageManager storage = start(list);

    together(
        4,
        thread -> {
          for (int i = 0; i < 100; i++) {
            list.addAll(Collections.nCopies(50, i));
            if (thread % 2 == 0) {
              storage.store(list);
            } else {
              synchronized (list) {
                storage.store(list);
              }
            }
          }
        });

    assertThat(reopenedRoot(list)).isEqualTo(list);
  }
}
