package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.internal.extension.Internals;
import dev.heapstone.storage.internal.disk.RealDisk;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.DayOfWeek;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoringTest extends StorageTestBase {
  private final Box<String> child = new Box<>("old");
  private final Box<Object> root = new Box<>(child);

  private Object storedChildValue() {
    return ((Box<?>) reopenedRoot(root).value).value;
  }

  @Test
  void storeStopsAtKnownObjects() {
    EmbeddedStorageManager storage = start(root);
    child.value = "new";
    storage.store(root);
    assertThat(storedChildValue()).isEqualTo("old");
  }

  @Test
  void anEagerStorerDoesNot() {
    Storer storer = start(root).createEagerStorer();
    child.value = "new";
    storer.store(root);
    storer.commit();
    assertThat(storedChildValue()).isEqualTo("new");
  }

  @Test
  void anEagerFieldIsRewrittenWithItsOwner() {
    record Pair(Box<String> eager, Box<String> lazy) {}
    Pair pair = new Pair(child, new Box<>("old"));
    EmbeddedStorageManager storage =
        start(
            EmbeddedStorage.Foundation(folder())
                .setRoot(pair)
                .onConnectionFoundation(
                    connection ->
                        connection.setReferenceFieldEagerEvaluator(
                            (type, field) ->
                                type == Pair.class && field.getName().equals("eager"))));
    pair.eager().value = "new";
    pair.lazy().value = "new";
    storage.store(pair);
    Pair loaded = reopenedRoot(pair);
    assertThat(List.of(loaded.eager().value, loaded.lazy().value)).containsExactly("new", "old");
  }

  @Test
  void arraysFollowTheirOwnerButLargeOnesOnlyIfChanged() throws IOException {
    Box<int[][]> owner = new Box<>(new int[][] {new int[1], new int[100_000]});
    EmbeddedStorageManager storage = start(owner);
    long size = logSize();
    owner.value[0][0] = 1;
    storage.store(owner);
    assertThat(logSize() - size).isLessThan(200);
    owner.value[1][99_999] = 2;
    storage.store(owner);
    assertThat(reopenedRoot(owner).value).isDeepEqualTo(owner.value);
  }

  static final class Shelf extends AbstractList<String> {
    private final List<String> books = new ArrayList<>();

    @Override
    public String get(int index) {
      return books.get(index);
    }

    @Override
    public int size() {
      return books.size();
    }
  }

  @Test
  void theInnerCollectionOfACollectionFollowsIt() {
    Shelf shelf = new Shelf();
    EmbeddedStorageManager storage = start(shelf);
    shelf.books.add("a");
    storage.store(shelf);
    assertThat(reopenedRoot(shelf)).containsExactly("a");
  }

  @Test
  void idsLastAndAreNotReused() {
    EmbeddedStorageManager storage = start(root);
    long id = storage.store(child);
    assertThat(storage.storeAll(root, child)).containsExactly(storage.storeRoot(), id);
    assertThat(storage.getObject(id)).isSameAs(child);

    EmbeddedStorageManager reopened = reopen();
    assertThat(reopened.getObject(id)).isSameAs(reopened.<Box<?>>root().value);
    assertThat(reopened.store(new Object())).isGreaterThan(id);
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, -2, -1, 0, 3, Long.MAX_VALUE})
  void anUnknownIdIsAnError(long id) {
    EmbeddedStorageManager storage = start(root);
    assertThatThrownBy(() -> storage.getObject(id))
        .isInstanceOf(PersistenceException.class)
        .hasMessage("No object has the id " + id + ".");
  }

  @Test
  void anIdThatIsOnlyReservedIsUnknown() {
    EmbeddedStorageManager storage = start(root);
    Box<String> waiting = new Box<>("not committed");
    Storer storer = storage.createStorer();
    long id = storer.store(waiting);
    assertThatThrownBy(() -> storage.getObject(id)).hasMessageContaining("No object has the id");
    storer.commit();
    assertThat(storage.getObject(id)).isSameAs(waiting);
  }

  @Test
  void storeAllStoresTheElementsAndNotTheirContainer() {
    List<Box<String>> list = new ArrayList<>(List.of(child));
    EmbeddedStorageManager storage = start(list);
    child.value = "new";
    list.add(new Box<>("added"));
    storage.storeAll(list);
    assertThat(reopenedRoot(list)).extracting(box -> box.value).containsExactly("new");
  }

  @Test
  void nullIsRefusedWithAllThatComesWithIt() {
    EmbeddedStorageManager storage = start(root);
    child.value = "new";
    assertThatThrownBy(() -> storage.store(null)).isInstanceOf(NullPointerException.class);
    assertThatThrownBy(() -> storage.storeAll(child, null))
        .isInstanceOf(NullPointerException.class);
    assertThat(storedChildValue()).isEqualTo("old");
  }

  @Test
  void aStorerEncodesAtStoreAndCanBeUsedAgain() {
    Storer storer = start(root).createStorer();
    for (String value : List.of("first", "second")) {
      child.value = value;
      storer.store(child);
      child.value = "too late";
      assertThat(storer.size()).isOne();
      storer.commit();
      assertThat(storer.isEmpty()).isTrue();
    }
    assertThat(storedChildValue()).isEqualTo("second");
  }

  @Test
  void anOldStorerDoesNotOverwriteANewerStore() {
    EmbeddedStorageManager storage = start(root);
    Storer old = storage.createStorer();
    old.store(child);
    child.value = "new";
    storage.store(child);
    old.commit();
    assertThat(storedChildValue()).isEqualTo("new");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theObjectsOfAnAbandonedStorerAreWrittenByTheNextStore(boolean cleared) {
    EmbeddedStorageManager storage = start(root);
    root.value = new Box<>(DayOfWeek.MONDAY);
    Storer abandoned = storage.createStorer();
    abandoned.store(root);
    if (cleared) {
      abandoned.clear();
    }
    storage.store(root);
    assertThat(storedChildValue()).isEqualTo(DayOfWeek.MONDAY);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theObjectsOfAFailedCommitAreWrittenByTheNext(boolean sameStorer) {
    HookedDisk disk = new HookedDisk();
    EmbeddedStorageManager storage = start(disk.foundation(configuration()).setRoot(root));
    Lazy<DayOfWeek> lazy = Lazy.Reference(DayOfWeek.MONDAY);
    root.value = new Box<>(lazy);
    Storer storer = storage.createStorer();
    storer.store(root);
    disk.beforeNextWrite(
        () -> {
          throw new IOException("No space left on device");
        });

    assertThatThrownBy(storer::commit)
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("No space left", "did not happen");
    assertThat(lazy.isStored()).isFalse();

    if (sameStorer) {
      storer.commit();
    } else {
      storage.store(root);
    }
    assertThat(((Lazy<?>) storedChildValue()).get()).isEqualTo(DayOfWeek.MONDAY);
  }

  @Test
  void aSkippedObjectIsNotRewritten() {
    Storer storer = start(root).createEagerStorer();
    child.value = "new";
    assertThat(List.of(storer.skip(child), storer.skip(child))).containsExactly(true, false);
    storer.store(root);
    storer.commit();
    assertThat(storedChildValue()).isEqualTo("old");
  }

  @Test
  void aSkippedNewObjectIsNullInAFieldAndRefusedElsewhere() {
    Storer storer = start(root).createStorer();
    Object skipped = new Object();
    storer.skip(skipped);
    assertThatThrownBy(() -> storer.store(List.of(skipped)))
        .hasMessageContaining("skipped java.lang.Object that was never stored");
    root.value = new Box<>(skipped);
    storer.store(root);
    storer.commit();
    assertThat(storedChildValue()).isNull();
  }

  @Test
  void listenersRunOnceAfterTheCommitEvenIfOneThrows() {
    Storer storer = start(root).createStorer();
    Lazy<String> lazy = Lazy.Reference("x");
    List<Boolean> calls = new ArrayList<>();
    storer.registerCommitListener(
        () -> {
          throw new IllegalStateException("listener");
        });
    storer.registerCommitListener(() -> calls.add(lazy.isStored()));
    storer.store(lazy);
    assertThat(calls).isEmpty();
    assertThatThrownBy(storer::commit).hasMessageStartingWith("The commit succeeded");
    storer.commit();
    assertThat(calls).containsExactly(true);
  }

  @Test
  void theStorageDoesNotKeepObjectsAlive() {
    EmbeddedStorageManager storage = start(root);
    Box<String> object = new Box<>("gone");
    long id = storage.store(object);
    WeakReference<Object> reference = new WeakReference<>(object);
    object = null;
    awaitCollection(reference);
    assertThat(((Box<?>) storage.getObject(id)).value).isEqualTo("gone");
  }

  /** The test takes the place of the background thread, which lets go of a large load. */
  @ParameterizedTest
  @ValueSource(ints = {1, 40_000})
  void neitherALargeStoreNorALargeLoadKeepsObjectsAlive(int count) {
    EmbeddedStorageManager storage =
        start(
            new EmbeddedStorageFoundation(
                    configuration().createConfiguration(), new Surroundings(new RealDisk(), false))
                .setRoot(root));
    Lazy<List<Object>> lazy = Lazy.Reference(Stream.generate(Object::new).limit(count).toList());
    root.value = lazy;
    storage.store(root);
    WeakReference<Object> stored = new WeakReference<>(lazy.get().get(count - 1));
    lazy.clear();
    awaitCollection(stored);

    WeakReference<Object> loaded = new WeakReference<>(lazy.get().get(count - 1));
    lazy.clear();
    Internals.of(storage).graph().tidy();
    awaitCollection(loaded);
  }
}
