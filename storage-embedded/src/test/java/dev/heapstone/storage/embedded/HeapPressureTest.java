package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lazy references are cleared when the heap is short, and only then, under each collector. */
class HeapPressureTest extends StorageTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "G1", "Shenandoah", "Z"})
  void garbageClearsNothingAndAScanFitsTheHeap(String collector) throws Exception {
    check(Jvm.current(), collector);
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(strings = {"Serial", "Parallel", "G1", "Shenandoah", "Z"})
  void theSameOnTheNewestJdk(String collector) throws Exception {
    check(Jvm.newest(), collector);
  }

  private void check(Path jdk, String collector) throws Exception {
    String flag = "-XX:+Use" + collector + "GC";
    assumeTrue(
        Jvm.launch(jdk, List.of("-Xmx32m", flag, "-version"), Program.class).waitFor() == 0,
        "this JDK lacks the collector");
    assertThat(
            Jvm.run(
                jdk,
                List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1", flag),
                Program.class,
                folder()))
        .isEqualTo("100 stayed loaded, and 165000000 bytes were read");
  }

  static final class Program {
    static volatile Object sink;

    public static void main(String[] args) {
      List<Lazy<byte[]>> all = new ArrayList<>();
      try (var storage =
          EmbeddedStorage.start(
              all,
              Storage.ConfigurationBuilder()
                  .setStorageFileProvider(Storage.FileProvider(Path.of(args[0])))
                  .setDurability(Durability.RELAXED))) {
        IntStream.range(0, 100).forEach(i -> all.add(Lazy.Reference(new byte[0])));
        storage.store(all);
        makeGarbageBesideHalfAHeap(storage);
        long stayed = all.stream().filter(lazy -> lazy.isLoaded()).count();
        for (int i = 0; i < 300; i++) {
          all.add(Lazy.Reference(new byte[100_000 * (1 + i % 10)]));
          storage.store(all);
        }
        long read = all.stream().mapToLong(lazy -> lazy.get().length).sum();
        System.out.println(stayed + " stayed loaded, and " + read + " bytes were read");
      }
    }

    /** Each commit looks at the heap, so it is seen at all levels between two collections. */
    private static void makeGarbageBesideHalfAHeap(EmbeddedStorageManager storage) {
      List<byte[]> live =
          Stream.generate(() -> new byte[8192])
              .limit(Runtime.getRuntime().maxMemory() / 2 / 8192)
              .toList();
      for (int round = 0; round < 60; round++) {
        for (int i = 0; i < 500; i++) {
          sink = new byte[8192];
        }
        storage.storeRoot();
      }
      sink = live;
      sink = null;
    }
  }
}
