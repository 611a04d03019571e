package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.LazyReferenceManager;
import dev.heapstone.persistence.Storer;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class LazyTest extends StorageTestBase {
  private final Box<Lazy<Box<String>>> root = new Box<>(Lazy.Reference(new Box<>("behind")));

  @Test
  void isLoadedOnFirstUse() {
    start(root);
    Lazy<Box<String>> lazy = reopenedRoot(root).value;
    assertThat(List.of(lazy.isStored(), lazy.isLoaded())).containsExactly(true, false);
    assertThat(lazy.peek()).isNull();
    assertThat(lazy.get()).isSameAs(lazy.peek()).extracting(box -> box.value).isEqualTo("behind");
  }

  @Test
  void mayHoldNullOrBeNull() {
    assertThat(roundTrip(Lazy.<String>Reference(null)).get()).isNull();
    assertThat(
            Arrays.asList(
                Lazy.<String>get(null), Lazy.<String>peek(null), Lazy.<String>clear(null)))
        .containsOnlyNulls();
    assertThat(Lazy.isStored(null) || Lazy.isLoaded(null)).isFalse();
  }

  @Test
  void cannotBeClearedBeforeItsCommit() {
    Storer storer = reopen().createStorer();
    storer.store(root);
    assertThatThrownBy(() -> root.value.clear()).isInstanceOf(IllegalStateException.class);
    storer.commit();
    Box<String> held = root.value.clear();
    assertThat(root.value.isLoaded()).isFalse();
    assertThat(root.value.get()).isSameAs(held);
  }

  @Test
  void aClearedReferentLeavesMemoryAndAnEagerStorerDoesNotLoadIt() {
    Storer eager = start(root).createEagerStorer();
    awaitCollection(new WeakReference<>(root.value.clear()));
    eager.store(root);
    assertThat(eager.size()).isEqualTo(2);
    eager.commit();
    assertThat(reopenedRoot(root).value.get().value).isEqualTo("behind");
  }

  @Test
  void isNotStoredWithoutItsReferent() {
    Storer storer = reopen().createStorer();
    storer.skip(root.value.get());
    assertThatThrownBy(() -> storer.store(root)).hasMessageContaining("skipped");
    assertThat(root.value.isStored()).isFalse();
  }

  @Test
  void isCopiedIntoAnotherStorageThoughUnloaded() {
    start(root);
    Box<Lazy<Box<String>>> loaded = reopenedRoot(root);
    assertThat(roundTrip(loaded).value.get().value).isEqualTo("behind");
  }

  @Test
  void isRefusedIfItsOwnStorageIsShutDown() {
    start(root);
    Box<Lazy<Box<String>>> loaded = reopenedRoot(root);
    reopen();
    assertThatThrownBy(() -> loaded.value.get()).hasMessageContaining("is shut down");
    assertThatThrownBy(() -> roundTrip(loaded))
        .hasMessageContainingAll("Box.value.value", "in another storage");
  }

  @Test
  void isClearedInTheBackgroundWhenIdle() {
    start(root);
    LazyReferenceManager.get().cleanUp();
    assertThat(root.value.isLoaded()).isTrue();
    LazyReferenceManager before =
        LazyReferenceManager.set(LazyReferenceManager.New(Lazy.Checker(1)));
    try {
      while (root.value.isLoaded() && !Thread.currentThread().isInterrupted()) {
        LockSupport.parkNanos(10_000_000);
      }
    } finally {
      LazyReferenceManager.set(before);
    }
    assertThat(root.value.peek()).isNull();
    assertThat(root.value.get().value).isEqualTo("behind");
  }

  @Test
  void isClearedUnderHeapPressure() throws Exception {
    assertThat(Jvm.run(Jvm.current(), List.of("-Xmx64m"), LargerThanTheHeap.class, folder()))
        .isEqualTo("read 250000000 bytes");
  }

  static final class LargerThanTheHeap {
    public static void main(String[] args) {
      List<Lazy<byte[]>> all = new ArrayList<>();
      try (var storage = EmbeddedStorage.start(all, Path.of(args[0]))) {
        for (int i = 0; i < 1000; i++) {
          all.add(Lazy.Reference(new byte[250_000]));
          storage.store(all);
        }
        System.out.println(
            "read " + all.stream().mapToLong(lazy -> lazy.get().length).sum() + " bytes");
      }
    }
  }

  @Test
  void aRestartIsNotMisledByAReferenceThatHasMovedOn() {
    EmbeddedStorageManager first = start(root);
    start(EmbeddedStorage.Foundation(temporary.resolve("second")).setRoot(root));
    first.shutdown();
    root.value.clear();
    Box<String> behind = first.start().<Box<Lazy<Box<String>>>>root().value.get();
    behind.value = "changed";
    first.store(behind);
    assertThat(reopenedRoot(root).value.get().value).isEqualTo("changed");
  }
}
