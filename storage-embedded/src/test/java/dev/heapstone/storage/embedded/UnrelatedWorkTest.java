package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.storage.StorageException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A call neither waits for, nor pays for, nor keeps alive what it has nothing to do with. */
class UnrelatedWorkTest extends StorageTestBase {
  record Slow(int number) {
    static volatile Runnable hook = () -> {};

    Slow {
      hook.run();
    }
  }

  record Copying(List<String> names) {
    Copying {
      names = Collections.unmodifiableList(new ArrayList<>(names));
    }
  }

  @Test
  void anObjectInMemoryIsFoundWhileAnotherThreadLoads() {
    List<Object> root = List.of(Lazy.Reference(new Slow(1)), Lazy.Reference(new Box<>("x")));
    long id = start(root).store(((Lazy<?>) root.get(1)).get());
    EmbeddedStorageManager storage = reopen();
    List<Lazy<?>> lazies = storage.root();
    Object box = storage.getObject(id);
    List<Object> found = new ArrayList<>();
    Slow.hook =
        () ->
            inThread(() -> Collections.addAll(found, storage.getObject(id), lazies.get(1).get()))
                .join();
    try {
      lazies.get(0).get();
    } finally {
      Slow.hook = () -> {};
    }
    assertThat(found).containsExactly(box, box);
  }

  @Test
  void aFlatReloadAllocatesNothingForUnrelatedRecords() {
    List<Object> root = new ArrayList<>(List.of(new Box<>(0)));
    Stream.generate(() -> new Copying(List.of("a"))).limit(20_000).forEach(root::add);
    start(root);
    EmbeddedStorageManager storage = reopen();
    Box<Integer> box = storage.<List<Box<Integer>>>root().get(0);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 3; i++) {
      box.value++;
      long before = threads.getCurrentThreadAllocatedBytes();
      Reloader.New(storage).reloadFlat(box);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(box.value).isZero();
    assertThat(least).isLessThan(300_000);
  }

  static Stream<Object> lazyThings() {
    List<String> list = new LazyArrayList<>();
    list.add("a");
    Map<String, String> hashed = new LazyHashMap<>();
    hashed.put("a", "b");
    Map<String, String> sorted = new LazyTreeMap<>();
    sorted.put("a", "b");
    return Stream.of(Lazy.Reference(new Box<>("a")), list, hashed, sorted);
  }

  @ParameterizedTest
  @MethodSource("lazyThings")
  void aStorageThatIsShutDownIsCollected(Object thing) {
    awaitCollection(storeAndShutDown(thing));
    assertThat(roundTrip(thing)).hasSameClassAs(thing);
  }

  private WeakReference<Object> storeAndShutDown(Object thing) {
    try (Manager storage = (Manager) EmbeddedStorage.start(new Box<>(thing), folder())) {
      return new WeakReference<>(storage.graph().holdings());
    }
  }

  @Test
  void aClearedLazySaysThatItsCollectedStorageIsShutDown() {
    Lazy<Box<String>> lazy = Lazy.Reference(new Box<>("a"));
    awaitCollection(storeAndShutDown(lazy));
    lazy.clear();
    assertThatThrownBy(lazy::get)
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("is shut down");
  }

  @Test
  void keysThatAreFoundByTheirIdsOutliveTheirStorage() {
    Set<Object> set = new LazyHashSet<>();
    Box<String> key = new Box<>("a");
    set.add(key);
    storeAndShutDown(set);
    System.gc();
    assertThat(set.contains(key)).isTrue();
  }
}
