package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashSet;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A call that is refused or fails leaves no trace, or else keeps its traces off the disk. */
class FailedCallsTest extends SimulatedTestBase {
  private static final Item REFUSED = new Item(0, new Thread());

  record Names(List<Object> list) {
    Names {
      list = new ArrayList<>(list);
    }
  }

  /** A key whose hash can be made to fail. */
  static final class Key {
    static final AtomicBoolean FAILS = new AtomicBoolean();
    final int number;

    Key(int number) {
      this.number = number;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Key key && key.number == number;
    }

    @Override
    public int hashCode() {
      if (FAILS.getAndSet(false)) {
        throw new OutOfMemoryError("expected");
      }
      return number;
    }
  }

  @Test
  void aChangedLazyCollectionStaysInMemoryAfterARefusedCallOfAStorer() {
    restart();
    Lazy<List<String>> lazy = Lazy.Reference(new LazyArrayList<>());
    add(lazy);
    lazy.get().add("new");
    Storer storer = storage.createStorer();
    storer.store(root);
    assertThatThrownBy(() -> storer.storeAll(lazy.get(), REFUSED))
        .isInstanceOf(PersistenceException.class);
    storer.commit();
    lazy.clear();
    System.gc();
    assertThat(lazy.get()).containsExactly("new");
  }

  @Test
  void aLazyCollectionStaysInMemoryWhenALateCommitStoresWhatAReloadHasUndone() {
    restart();
    Lazy<List<String>> lazy = Lazy.Reference(new LazyArrayList<>());
    add(lazy);
    lazy.get().add("late");
    Storer storer = storage.createStorer();
    storer.store(lazy.get());
    Reloader.New(storage).reloadFlat(lazy.get());
    storer.commit();
    lazy.get().clear();
    lazy.clear();
    System.gc();
    assertThat(lazy.get()).isEmpty();
  }

  @Test
  void aRefusedFirstStoreLeavesTheOrderAndTheIteratorsOfAHashSet() {
    restart();
    Set<Item> set = new LazyHashSet<>(3);
    Stream.generate(() -> new Item(0, null)).limit(20).forEach(set::add);
    List<Item> before = new ArrayList<>(set);
    Iterator<Item> open = set.iterator();
    assertThatThrownBy(() -> storage.storeAll(set, REFUSED))
        .isInstanceOf(PersistenceException.class);
    assertThat(new ArrayList<>(set)).isEqualTo(before);
    before.remove(open.next());
    open.remove();

    add(set, before);
    restart();
    assertThat((Set<?>) root.get(0))
        .hasSize(19)
        .matches(loaded -> loaded.containsAll((List<?>) root.get(1)));
  }

  @Test
  void aRefusedCallDoesNotTakeBackWhatAnEarlierOneHasDoneToAHashSet() {
    restart();
    Set<Item> set = new LazyHashSet<>(3);
    Stream.generate(() -> new Item(0, null)).limit(20).forEach(set::add);
    root.add(set);
    Storer storer = storage.createStorer();
    storer.store(root);
    assertThatThrownBy(() -> storer.storeAll(set, REFUSED))
        .isInstanceOf(PersistenceException.class);
    storer.commit();
    assertThat(storage.unstoredChanges()).isEmpty();
  }

  @Test
  void aChangeToASharedListCanBeReloadedAfterARefusedStoreChanges() {
    restart();
    List<Object> shared = new ArrayList<>(List.of("a"));
    add(new Names(shared), shared);
    root.set(1, ((Names) root.get(0)).list());
    storage.store(root);
    restart();
    List<Object> copy = ((Names) root.get(0)).list();
    copy.add(REFUSED);
    assertThatThrownBy(storage::storeChanges).isInstanceOf(PersistenceException.class);
    Reloader.New(storage).reloadDeep(root);
    assertThat(copy).containsExactly("a");
  }

  @Test
  void whatAReloadHasHalfFilledCannotBeStoredUntilItIsReloaded() {
    restart();
    Map<Key, Integer> map = new HashMap<>(Map.of(new Key(1), 1, new Key(2), 2));
    add(map);
    map.put(new Key(3), 3);
    Key.FAILS.set(true);
    assertThatThrownBy(() -> Reloader.New(storage).reloadFlat(map)).hasMessage("expected");

    assertThatThrownBy(() -> storage.store(map)).hasMessageContaining("Reload it again");
    assertThatThrownBy(storage::storeChanges).hasMessageContaining("Reload it again");
    add("others can be stored");
    Reloader.New(storage).reloadFlat(map);
    storage.store(map);
    assertThat(map).containsOnlyKeys(new Key(1), new Key(2));
  }

  @Test
  void aHalfFilledObjectThatHasLeftMemoryIsLoadedAnew() {
    restart();
    Lazy<Set<Key>> lazy = Lazy.Reference(new HashSet<>(Set.of(new Key(1), new Key(2))));
    add(lazy);
    lazy.get().add(new Key(3));
    Key.FAILS.set(true);
    assertThatThrownBy(() -> Reloader.New(storage).reloadFlat(lazy.get())).hasMessage("expected");
    StorageTestBase.awaitCollection(new WeakReference<>(lazy.clear()));
    storage.store(lazy.get());
    assertThat(lazy.get()).hasSize(2);
  }

  /** The simulated disk stands in for each allocation on the way of a commit. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aCommitThatRunsOutOfHeapAgainWhileItIsTakenBackStopsNoOther(int failures) {
    restart();
    AtomicInteger left = new AtomicInteger(failures);
    disk.fate =
        op -> {
          if ((op == SimulatedDisk.Op.WRITE || op == SimulatedDisk.Op.TRUNCATE)
              && left.getAndDecrement() > 0) {
            throw new OutOfMemoryError("expected");
          }
          return SimulatedDisk.Outcome.DONE;
        };
    assertThatThrownBy(() -> add("lost")).hasMessage("expected");
    root.clear();
    add("kept");
    restart();
    assertThat(root).containsExactly("kept");
  }

  @Test
  void anErrorInASyncCountsAsAFailedSync() {
    restart();
    disk.fate =
        op -> {
          if (op == SimulatedDisk.Op.SYNC) {
            throw new OutOfMemoryError("expected");
          }
          return SimulatedDisk.Outcome.DONE;
        };
    assertThatThrownBy(() -> add("unknown")).hasMessage("expected");
    disk.fate = op -> SimulatedDisk.Outcome.DONE;
    assertThatThrownBy(storage::storeRoot).hasMessageContaining("until it is restarted");
    restart();
  }

  @Test
  void eachListenerIsCalledThoughOneThrowsAnError() {
    restart();
    AtomicBoolean called = new AtomicBoolean();
    Storer storer = storage.createStorer();
    storer.store(root);
    storer.registerCommitListener(
        () -> {
          throw new StackOverflowError("expected");
        });
    storer.registerCommitListener(() -> called.set(true));
    assertThatThrownBy(storer::commit).hasMessage("expected");
    assertThat(called).isTrue();
  }

  @Test
  void theFailureOfAnImportIsNotHiddenByThatOfTheStartAfterIt() {
    storage = Simulation.start(disk, configuration);
    storage.setRoot("not stored");
    disk.fate =
        op ->
            op == SimulatedDisk.Op.LOOK ? SimulatedDisk.Outcome.FAILED : SimulatedDisk.Outcome.DONE;
    assertThatThrownBy(() -> storage.importFiles(List.of(Path.of("/device/a.bin"))))
        .satisfies(failure -> assertThat(failure.getSuppressed()).hasSize(1));
    assertThat(storage.<String>root()).isEqualTo("not stored");
    storage.setRoot(null);
  }
}
