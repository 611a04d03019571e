package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.StorageException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class LifeCycleTest extends StorageTestBase {
  static final class Root {
    final List<String> names = new ArrayList<>(List.of("default"));
    int runs;
  }

  private Root storeARoot() {
    Root root = new Root();
    root.names.set(0, "stored");
    root.runs = 1;
    start(root).shutdown();
    return root;
  }

  @Test
  void anEmptyStorageHasNoRoot() {
    assertThat(reopen().<Object>root()).isNull();
  }

  @Test
  void startFillsTheGivenRootFinalFieldsToo() {
    Root stored = storeARoot();
    Root given = new Root();
    assertThat(start(given).<Root>root())
        .isSameAs(given)
        .usingRecursiveComparison()
        .isEqualTo(stored);
  }

  @Test
  void aCollectionRootIsClearedAndRefilled() {
    start(new HashMap<>(Map.of("stored", 1))).shutdown();
    Map<String, Integer> given = new HashMap<>(Map.of("given", 2));
    start(given);
    assertThat(given).isEqualTo(Map.of("stored", 1));
  }

  @Test
  void theComponentsOfARecordRootAreFilled() {
    record Data(List<String> names, int version) {}
    start(new Data(new ArrayList<>(List.of("stored")), 1)).shutdown();
    Data given = new Data(new ArrayList<>(), 1);
    EmbeddedStorageManager storage = start(given);
    assertThat(storage.<Data>root()).isSameAs(given);
    given.names().add("added");
    storage.store(given.names());
    assertThat(reopenedRoot(given).names()).containsExactly("stored", "added");
  }

  @Test
  void aRootOfAnotherClassIsAnErrorThatNamesBoth() {
    storeARoot();
    assertThatThrownBy(() -> start(new Box<>(1)))
        .isInstanceOf(PersistenceException.class)
        .hasMessageContainingAll(Root.class.getName(), Box.class.getName());
    assertThat(reopen().<Root>root().runs).isOne();
  }

  @Test
  void setRootLastsOnlyWithStoreRoot() {
    storeARoot();
    reopen().setRoot("not stored");
    assertThat(reopen().<Object>root()).isInstanceOf(Root.class);
    for (Object root : Arrays.asList("text", 5, List.of(1), null)) {
      EmbeddedStorageManager storage = reopen();
      storage.setRoot(root);
      storage.storeRoot();
      assertThat(reopen().<Object>root()).isEqualTo(root);
    }
  }

  @Test
  void ensureRootCreatesOnlyOnce() {
    assertThat(reopen().ensureRoot(() -> "first")).isEqualTo("first");
    assertThat(reopen().ensureRoot(() -> "second")).isEqualTo("first");
  }

  @Test
  void shutdownStoresNothingAndStartMayFollow() {
    Root root = new Root();
    EmbeddedStorageManager storage = start(root);
    List<String> names = root.names;
    names.add("not stored");
    assertThat(List.of(storage.shutdown(), storage.shutdown(), storage.isShutdown()))
        .containsOnly(true);
    assertThatThrownBy(() -> storage.store(root))
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("is shut down");

    assertThat(storage.start().<Root>root().names).isSameAs(names).containsExactly("default");
    names.add("stored");
    storage.store(names);
    assertThat(reopenedRoot(root).names).containsExactly("default", "stored");
  }

  @Test
  void aRestartSeesWhatAnotherManagerStoredMeanwhile() {
    EmbeddedStorageManager first = start(new Root());
    EmbeddedStorageManager second = reopen();
    second.<Root>root().names.add("meanwhile");
    second.store(second.<Root>root().names);
    second.shutdown();
    assertThat(first.start().<Root>root().names).containsExactly("default", "meanwhile");
  }

  @Test
  void aManagerThatIsNotStartedSaysSo() {
    EmbeddedStorageManager storage =
        EmbeddedStorage.Foundation(folder()).createEmbeddedStorageManager();
    assertThatThrownBy(() -> storage.store("x")).hasMessageContaining("not started");
    assertThat(folder()).doesNotExist();
  }

  @Test
  void readOnlyLoadsButDoesNotStore() {
    storeARoot();
    EmbeddedStorageFoundation readOnly =
        EmbeddedStorage.Foundation(configuration().setReadOnly(true));
    EmbeddedStorageManager storage = start(readOnly);
    assertThat(start(readOnly).<Root>root().names).containsExactly("stored");
    assertThatThrownBy(storage::storeRoot)
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("read-only");
    assertThatThrownBy(() -> start(new Root())).hasMessageContaining("is in use");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void noDescriptorIsLeftAfterACloseOrAFailedStart() throws IOException {
    Path descriptors = Path.of("/proc/self/fd");

    EmbeddedStorageManager storage = start(new Root());
    assertThat(openFiles(descriptors)).isNotEmpty();
    storage.shutdown();
    assertThatThrownBy(() -> start("another root")).isInstanceOf(PersistenceException.class);
    assertThat(openFiles(descriptors)).isEmpty();
  }

  private List<Path> openFiles(Path descriptors) throws IOException {
    List<Path> open = new ArrayList<>();
    for (File descriptor : descriptors.toFile().listFiles()) {
      open.add(descriptor.getCanonicalFile().toPath());
    }
    Path real = temporary.toRealPath();
    return open.stream().filter(file -> file.startsWith(real)).toList();
  }

  record Inventory(List<String> items, Set<String> units) {}

  @SuppressWarnings("ArrayRecordComponent")
  record Depot(Optional<Inventory> inventory, Lazy<List<String>> log, int[] counts) {
    static Depot empty(String... units) {
      return new Depot(
          Optional.of(new Inventory(new ArrayList<>(), Set.of(units))),
          Lazy.Reference(new ArrayList<>()),
          new int[1]);
    }
  }

  @Test
  void aRecordRootIsFilledToAnyDepth() {
    for (int run = 0; run < 3; run++) {
      Depot depot = Depot.empty("kg", "m");
      try (var storage = start(depot)) {
        List<String> items = depot.inventory().orElseThrow().items();
        List<String> log = depot.log().get();
        assertThat(List.of(items.size(), log.size(), depot.counts()[0]++)).containsOnly(run);
        items.add("item");
        log.add("line");
        storage.storeAll(items, log, depot.counts());
      }
    }
  }

  @Test
  void aRecordRootThatCannotBecomeTheStoredOneIsAnError() {
    start(Depot.empty("kg")).shutdown();
    assertThatThrownBy(() -> start(Depot.empty("lb")))
        .hasMessageContainingAll("cannot be filled", "ensureRoot");
  }

  @Test
  void aStorerFromBeforeARestartIsRefused() {
    Root root = new Root();
    EmbeddedStorageManager storage = start(root);
    Storer storer = storage.createStorer();
    root.names.add("undone by the restart");
    storer.store(root.names);
    storage.shutdown();
    storage.start();
    assertThatThrownBy(storer::commit).hasMessageContaining("was restarted");
    storer.clear();
    root.names.add("again");
    storer.store(root.names);
    storer.commit();
    assertThat(reopenedRoot(root).names).containsExactly("default", "again");
  }

  @Test
  void aFolderNameIsNotTakenForARoot() {
    assertThatThrownBy(() -> EmbeddedStorage.start("data")).hasMessageContaining("as a Path");
  }
}
