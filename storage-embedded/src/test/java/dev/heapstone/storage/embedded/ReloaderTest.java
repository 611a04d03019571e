package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.collections.LazyArrayList;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReloaderTest extends StorageTestBase {
  static final class Account {
    int balance = 10;
    transient int cache;
    final int[] limits = {1, 2};
    final List<Box<String>> notes = new ArrayList<>(List.of(new Box<>("first")));
    Object other;
  }

  static final class Name {
    String text;

    Name(String text) {
      this.text = text;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Name name && text.equals(name.text);
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }
  }

  static final class Tally {
    List<Integer> counts = new ArrayList<>();
    int size;

    void add() {
      counts.add(size++);
    }
  }

  private final Account account = new Account();
  private EmbeddedStorageManager storage;
  private Reloader reloader;

  private <T> T startWith(T other) {
    account.other = other;
    storage = start(account);
    reloader = Reloader.New(storage);
    return other;
  }

  @Test
  void flatRestoresWhatAStoreWouldWrite() {
    startWith(null);
    account.balance = 0;
    account.cache = 5;
    account.limits[0] = 9;
    account.notes.clear();

    assertThat(reloader.reloadFlat(account)).isSameAs(account);
    assertThat(List.of(account.balance, account.cache, account.limits[0], account.notes.size()))
        .containsExactly(10, 5, 1, 0);
  }

  @Test
  void flatRestoresWhatAWrapperHides() {
    List<Integer> list = startWith(Collections.synchronizedList(new ArrayList<>(List.of(1))));
    list.add(2);

    assertThat(reloader.reloadFlat(list)).containsExactly(1);
  }

  @Test
  void deepFollowsTheStoredReferencesAndKeepsTheInstances() {
    Box<String> outside = startWith(new Box<>("stored"));
    Box<String> note = account.notes.set(0, outside);
    note.value = "changed";
    outside.value = "changed";

    assertThat(reloader.reloadDeep(account.notes)).singleElement().isSameAs(note);
    assertThat(List.of(note.value, outside.value)).containsExactly("first", "changed");
  }

  @Test
  void whatHasLeftMemoryIsLoadedAgain() {
    startWith(null);
    awaitCollection(new WeakReference<>(account.notes.remove(0)));

    assertThat(reloader.reloadDeep(account).notes.get(0).value).isEqualTo("first");
  }

  @Test
  void deepFindsAnObjectWhoseWayIsUnloaded() {
    Box<String> held = new Box<>("stored");
    var lazy = startWith(Lazy.Reference(new Box<>(held)));
    awaitCollection(new WeakReference<>(lazy.clear()));
    held.value = "changed";

    reloader.reloadDeep(account);

    assertThat(held.value).isEqualTo("stored");
    assertThat(lazy.isLoaded()).isFalse();
  }

  @Test
  void aSetFindsAKeyThatHasItsOldHashBack() {
    Name name = new Name("old");
    Set<Name> names = startWith(new HashSet<>(Set.of(name)));
    names.remove(name);
    name.text = "new";
    names.add(name);

    reloader.reloadDeep(account);

    assertThat(names.contains(new Name("old"))).isTrue();
  }

  @Test
  void anObjectThatWasNeverStoredIsLeftAlone() {
    startWith(null);
    Box<String> pending = new Box<>("new");
    storage.createStorer().store(pending);

    assertThat(
            Arrays.asList(
                reloader.reloadFlat(pending),
                reloader.reloadDeep(pending),
                reloader.reloadDeep(new Box<>(1))))
        .containsOnlyNulls();
  }

  @Test
  void whatCannotBeFilledIsReportedAfterTheRest() {
    startWith(new Random(1)).nextInt();
    account.balance = 0;

    assertThatThrownBy(() -> reloader.reloadDeep(account))
        .isInstanceOf(PersistenceException.class)
        .hasMessageMatching("Cannot reload Random\\(id \\d+\\).*All else is reloaded.*");
    assertThat(account.balance).isEqualTo(10);
  }

  @ParameterizedTest(name = "the filler keeps the list: {0}, the getter gives: {1}")
  @CsvSource({"false, the list", "true, the list", "false, a view", "true, a lazy list"})
  void aFillerIsNeverGivenTheListThatItClears(boolean keeps, String getter) {
    var handler =
        PersistenceTypeHandler.For(Tally.class)
            .field(
                "counts",
                Object.class,
                tally ->
                    getter.equals("a view")
                        ? Collections.unmodifiableList(tally.counts)
                        : tally.counts)
            .fill(
                Tally::new,
                (tally, stored) -> {
                  List<Integer> given = stored.get("counts");
                  if (keeps) {
                    tally.counts = given;
                  } else {
                    tally.counts.clear();
                    tally.counts.addAll(given);
                  }
                  tally.size = tally.counts.size();
                });
    Tally tally = new Tally();
    tally.counts = getter.equals("a lazy list") ? new LazyArrayList<>() : tally.counts;
    tally.add();
    List<Integer> counts = tally.counts;
    storage =
        start(EmbeddedStorage.Foundation(folder()).registerTypeHandler(handler).setRoot(tally));
    reloader = Reloader.New(storage);

    for (Runnable undo :
        List.<Runnable>of(
            () -> reloader.reloadDeep(tally),
            () -> reloader.reloadFlat(tally),
            () -> {
              storage.shutdown();
              storage.start();
            })) {
      tally.add();
      undo.run();
      assertThat(tally.counts).isSameAs(counts).containsExactly(0);
      assertThat(tally.size).isEqualTo(1);
    }
  }

  @ParameterizedTest(name = "lazy: {0}")
  @ValueSource(booleans = {false, true})
  void aFillerCannotEmptyItsListInAnOptional(boolean lazy) {
    var handler =
        PersistenceTypeHandler.For(Tally.class)
            .field("counts", Object.class, tally -> Optional.of(tally.counts))
            .fill(
                Tally::new,
                (tally, stored) -> {
                  tally.counts.clear();
                  tally.counts.addAll(stored.<Optional<List<Integer>>>get("counts").orElseThrow());
                });
    Tally tally = new Tally();
    tally.counts = lazy ? new LazyArrayList<>() : tally.counts;
    tally.add();
    storage =
        start(EmbeddedStorage.Foundation(folder()).registerTypeHandler(handler).setRoot(tally));

    storage.shutdown();
    storage.start();

    assertThat(tally.counts).containsExactly(0);
    storage.storeChanges();
    storage.shutdown();
    assertThat(
            start(EmbeddedStorage.Foundation(folder()).registerTypeHandler(handler))
                .<Tally>root()
                .counts)
        .containsExactly(0);
  }

  @Test
  void readersNeverSeeAWriteThatFailed() {
    startWith(null);

    together(
        4,
        thread -> {
          for (int i = 0; i < 200; i++) {
            boolean fails = i % 2 == 0;
            if (thread < 2) {
              storage.write(() -> pay(fails));
            } else {
              assertThat(storage.read(() -> account.balance + account.notes.size())).isEqualTo(11);
            }
          }
        });

    assertThat(reopenedRoot(account).balance).isEqualTo(10 - 200);
  }

  private void pay(boolean fails) {
    try {
      account.balance--;
      account.notes.add(new Box<>("paid"));
      account.other = fails ? Thread.currentThread() : null;
      storage.storeChanges();
    } catch (PersistenceException e) {
      reloader.reloadDeep(account);
    }
  }

  @Test
  void theLockNestsButIsNotUpgraded() {
    startWith(null);

    assertThat(storage.write(() -> storage.read(() -> storage.write(() -> 1)))).isEqualTo(1);
    assertThatThrownBy(() -> storage.read(() -> reloader.reloadFlat(account)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("within read()");
    storage.read(() -> inThread(() -> storage.read(() -> account.cache++)).join());
    inThread(() -> storage.write(() -> account.cache++)).join();
    assertThat(account.cache).isEqualTo(2);
  }
}
