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
        for (int i = 0; i < 1030; i++) {
          all.add(Lazy.Reference(new byte[i < 1000 ? 135_000 : 1_000_000]));
          if (i % 5 == 4 || i >= 1000) {
            storage.store(all);
          }
        }
        long read = all.stream().mapToLong(lazy -> lazy.get().length).sum();
        System.out.println(stayed + " stayed loaded, and " + read + " bytes were read");
      }
    }

    /** A commit looks at the heap. Here it comes when garbage has all but filled that again. */
    private static void makeGarbageBesideHalfAHeap(EmbeddedStorageManager storage) {
      List<byte[]> live =
          Stream.generate(() -> new byte[8192])
              .limit(Runtime.getRuntime().maxMemory() / 2 / 8192)
              .toList();
      Runtime jvm = Runtime.getRuntime();
      for (int round = 0; round < 5; round++) {
        System.gc();
        for (int i = 0;
            i < 20_000 && jvm.totalMemory() - jvm.freeMemory() < 0.82 * jvm.maxMemory();
            i++) {
          sink = new byte[8192];
        }
        storage.storeRoot();
      }
      sink = live;
      sink = null;
    }
  }
}
