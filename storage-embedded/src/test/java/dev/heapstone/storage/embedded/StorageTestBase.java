package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.StorageManager;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives each test a folder, shuts down what it started, and checks that it is sound and no thread
 * is left.
 */
abstract class StorageTestBase {
  /** A plain class with one reference. */
  static final class Box<T> {
    T value;

    Box(T value) {
      this.value = value;
    }
  }

  @TempDir Path temporary;
  private final List<EmbeddedStorageManager> started = new ArrayList<>();
  private int copies;

  Path folder() {
    return temporary.resolve("storage");
  }

  StorageConfiguration.Builder configuration() {
    return Storage.ConfigurationBuilder().setStorageFileProvider(Storage.FileProvider(folder()));
  }

  EmbeddedStorageManager start(Object root) {
    return start(EmbeddedStorage.Foundation(folder()).setRoot(root));
  }

  EmbeddedStorageManager start(EmbeddedStorageFoundation foundation) {
    started.add(foundation.createEmbeddedStorageManager());
    return started.get(started.size() - 1).start();
  }

  /** Shuts everything down, and starts a manager that knows no object. */
  EmbeddedStorageManager reopen() {
    started.forEach(EmbeddedStorageManager::shutdown);
    return start((Object) null);
  }

  <T> T reopenedRoot(T like) {
    T root = reopen().root();
    assertThat(root).isNotSameAs(like);
    return root;
  }

  /** Stores a value in a field, in a storage of its own, and loads it again. */
  <T> T roundTrip(T value) {
    Path other = temporary.resolve("copy" + copies++);
    EmbeddedStorage.start(new Box<>(value), other).shutdown();
    Box<T> loaded = start(EmbeddedStorage.Foundation(other)).root();
    return loaded.value;
  }

  /** The bytes in all data files. */
  long logSize() throws IOException {
    try (Stream<Path> files = Files.walk(folder())) {
      return files
          .filter(file -> file.toString().endsWith(".dat"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  /** Runs each task on a thread of its own, and throws what any of them threw. */
  static void together(int threads, IntConsumer task) {
    CompletableFuture.allOf(
            IntStream.range(0, threads)
                .mapToObj(i -> inThread(() -> task.accept(i)))
                .toArray(CompletableFuture<?>[]::new))
        .join();
  }

  static CompletableFuture<Void> inThread(Runnable task) {
    return CompletableFuture.runAsync(task, work -> new Thread(work).start());
  }

  /**
   * Collects garbage until a referent is gone. The JIT compiler holds what it is working on for a
   * while.
   */
  static void awaitCollection(WeakReference<?> reference) {
    for (int i = 0; i < 300 && !reference.refersTo(null); i++) {
      System.gc();
    }
    assertThat(reference.get()).isNull();
  }

  @AfterEach
  void isSoundAndLeavesNoThread() {
    List<StorageFinding> findings =
        started.stream()
            .filter(StorageManager::isRunning)
            .flatMap(storage -> storage.verify().stream())
            .toList();
    started.forEach(EmbeddedStorageManager::shutdown);
    assertThat(findings).isEmpty();
    assertThat(Thread.getAllStackTraces().keySet())
        .extracting(Thread::getName)
        .noneMatch(name -> name.startsWith("heapstone"));
  }
}
