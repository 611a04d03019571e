package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.Persistence;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceRefactoringMappingProvider;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.embedded.SimulatedDisk.Op;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The JVM really collects here, so that these tests show what the engine holds on to. */
class CollectorTest extends SimulatedTestBase {
  /** What a program does between two steps of a collection. */
  private enum Race {
    LOAD_AND_DETACH,
    OPEN_STORER,
    LOOK_UP_GARBAGE
  }

  /**
   * The root's only element is a cleared Lazy of an item, whose next is another. Returns the inner
   * item's id.
   */
  private long storeChain() {
    restart();
    Item inner = new Item(7, Lazy.Reference(new Item(9, null)));
    root.clear();
    add(Lazy.Reference(new Item(5, inner)));
    long id = storage.store(inner);
    restart();
    return id;
  }

  private static Item get(Object lazy) {
    return (Item) ((Lazy<?>) lazy).get();
  }

  /** Takes the inner item off the chain, in the storage too. */
  private Item detach() {
    Item outer = get(root.get(0));
    Item inner = (Item) outer.next;
    outer.next = null;
    storage.store(outer);
    return inner;
  }

  private void assertLastIsWhole() {
    restartAndRebuild();
    Item inner = (Item) ((Item) root.get(root.size() - 1)).next;
    assertThat(inner.ballast).hasSize(7);
    assertThat(get(inner.next).ballast).hasSize(9);
  }

  @Test
  void freesCyclesAndWhatWasNeverAttached() {
    restart();
    Item cycle = new Item(1, null);
    cycle.next = new Item(1, cycle);
    add(cycle, new Item(1, null));
    long loose = storage.store(new Item(1, null));
    root.remove(0);
    storage.store(root);
    restart();
    storage.issueFullGarbageCollection();
    assertThat(entities(Item.class)).isEqualTo(1);
    assertThatThrownBy(() -> storage.getObject(loose)).isInstanceOf(PersistenceException.class);
    restartAndRebuild();
    assertThat(entities(Item.class)).isEqualTo(1);
    assertThat(storage.store(new Item(1, null))).isGreaterThan(loose);
  }

  @Test
  void aDetachedObjectKeepsItsUnloadedChild() {
    storeChain();
    Item inner = detach();
    cleanUp();
    add(new Item(1, inner));
    assertLastIsWhole();
  }

  @Test
  void garbageGoesWithoutACommitOnceTheJvmHasCollectedIt() {
    storeChain();
    List<Item> variable = new ArrayList<>(List.of(detach()));
    stepsUntilRest();
    assertThat(entities(Item.class)).isEqualTo(3);
    WeakReference<Item> inner = new WeakReference<>(variable.remove(0));
    StorageTestBase.awaitCollection(inner);
    stepsUntilRest();
    assertThat(entities(Item.class)).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void nothingIsLostWhereverARaceMeetsTheCollector(Race race) {
    int steps = 0;
    for (boolean ended = false; !ended; steps++) {
      long id = storeChain();
      Storer storer = storage.createStorer();
      if (race == Race.OPEN_STORER) {
        mentionOnly(storer);
        System.gc();
      } else if (race == Race.LOOK_UP_GARBAGE) {
        StorageTestBase.awaitCollection(new WeakReference<>(detach()));
      }
      for (int step = 0; step < steps && !ended; step++) {
        ended = storage.issueGarbageCollection(0);
      }
      Item inner = null;
      if (race == Race.LOAD_AND_DETACH) {
        inner = detach();
      } else if (race == Race.LOOK_UP_GARBAGE) {
        try {
          inner = (Item) storage.getObject(id);
        } catch (PersistenceException tooLate) {
          assertThat(steps).isGreaterThan(2);
          continue;
        }
      } else {
        storer.commit();
      }
      while (!storage.issueGarbageCollection(0)) {}
      if (inner != null) {
        add(new Item(1, inner));
      }
      assertLastIsWhole();
    }
    assertThat(steps).isGreaterThan(5);
  }

  /** Leaves the inner item in a storer's record, and nowhere else. */
  private void mentionOnly(Storer storer) {
    Item holder = new Item(1, detach());
    root.add(holder);
    storer.store(root);
    holder.next = null;
  }

  @Test
  void askingForAFreedIdDuringACollectionDoesNotBringItBack() {
    long id = storeChain();
    StorageTestBase.awaitCollection(new WeakReference<>(detach()));
    storage.issueFullGarbageCollection();
    storage.store(new Item(1, null));
    restart();
    storage.issueGarbageCollection(0);
    assertThatThrownBy(() -> storage.getObject(id)).hasMessageContaining("No object");
    while (!storage.issueGarbageCollection(0)) {}
    restartAndRebuild();
    assertThat(entities(Item.class)).isEqualTo(1);
  }

  @Test
  void aCollectionThatFailsIsNotResumed() {
    storeChain();
    for (int call = 0; ; call++) {
      restart();
      int[] left = {call};
      disk.fate = op -> op == Op.READ && left[0]-- == 0 ? Outcome.FAILED : Outcome.DONE;
      Throwable failure = catchThrowable(() -> storage.issueGarbageCollection(Long.MAX_VALUE - 1));
      disk.fate = op -> Outcome.DONE;
      while (!storage.issueGarbageCollection(0)) {}
      assertThat(entities(Item.class)).isEqualTo(3);
      if (left[0] >= 0) {
        assertThat(failure).isNull();
        assertThat(call).isPositive();
        return;
      }
    }
  }

  static final class Before {
    Item item = new Item(7, null);
  }

  static final class After {
    Lazy<Item> item;
  }

  @Test
  void aFieldThatHasBecomeLazyKeepsItsReferent() {
    restart();
    add(new Before());
    startWith(Persistence.RefactoringMapping().map(Before.class.getName(), After.class.getName()));
    After owner = (After) storage.<List<?>>root().get(0);
    Lazy<Item> taken = owner.item;
    owner.item = null;
    storage.store(owner);
    cleanUp();
    assertThat(taken.get().ballast).hasSize(7);
  }

  @Test
  void aReadOnlyOrStoppedStorageRefuses() {
    restart();
    storage.shutdown();
    assertThatThrownBy(storage::issueFullGarbageCollection).hasMessageContaining("shut down");
    try (Manager readOnly = Simulation.start(disk, Simulation.configuration().setReadOnly(true))) {
      assertThatThrownBy(readOnly::issueFullFileCheck).hasMessageContaining("read-only");
      assertThat(readOnly.started().housekeeping.step()).isFalse();
    }
  }

  record Cents(long count) {}

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLazyWhoseReferentGetsAnotherIdKeepsIt(boolean overtaken) {
    restart();
    add(Lazy.Reference(new Cents(850)));
    startWith(
        Persistence.RefactoringMapping()
            .map(Cents.class.getName(), After.class.getName())
            .convert(Cents.class.getName(), old -> BigDecimal.valueOf(850, 2)));
    Lazy<?> lazy = (Lazy<?>) storage.<List<?>>root().get(0);
    lazy.get();
    Storer loaded = storage.createStorer();
    loaded.store(lazy);
    lazy.clear();
    Storer cleared = storage.createStorer();
    cleared.store(lazy);
    for (Storer storer : overtaken ? List.of(cleared, loaded) : List.of(loaded, cleared)) {
      storer.commit();
      System.gc();
      cleanUp();
      assertThat(storage.verify()).isEmpty();
      assertThat(lazy.get()).isEqualTo(new BigDecimal("8.50"));
      lazy.clear();
    }
    storage.store(lazy);
    restart();
    assertThat(((Lazy<?>) root.get(0)).get()).isEqualTo(new BigDecimal("8.50"));
  }

  private void startWith(PersistenceRefactoringMappingProvider rules) {
    storage.shutdown();
    storage =
        (Manager)
            new EmbeddedStorageFoundation(
                    configuration.createConfiguration(), new Surroundings(disk, false))
                .setRefactoringMappingProvider(rules)
                .start();
  }

  @Test
  void aRequestThatTheBackgroundHasFinishedIsAnsweredDespiteNewCommits() {
    storeChain();
    assertThat(storage.issueGarbageCollection(0)).isFalse();
    stepsUntilRest();
    add();
    storage.started().housekeeping.step();
    assertThat(storage.issueGarbageCollection(0)).isTrue();
    assertThat(storage.issueGarbageCollection(0)).isFalse();
  }
}
