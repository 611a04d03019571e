package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.internal.disk.RealDisk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Disk use must level off however fast a program writes, and with no time budget at all. */
class ChurnTest extends StorageTestBase {
  private static final int FILE = 64 << 10;

  static final class Churn {
    /**
     * Prints the most that the data files held, the bytes committed, and the number of findings.
     */
    public static void main(String[] args) throws IOException {
      Path folder = Path.of(args[0]);
      Box<Object> root = new Box<>(null);
      StorageConfiguration configuration =
          Storage.ConfigurationBuilder()
              .setStorageFileProvider(Storage.FileProvider(folder))
              .setDurability(Durability.RELAXED)
              .setDataFileEvaluator(Storage.DataFileEvaluator(1024, FILE))
              .setHousekeepingController(Storage.HousekeepingController(1000, 0))
              .createConfiguration();
      boolean maps = args[1].equals("maps");
      // Without a thread, the committers alone must keep up.
      try (EmbeddedStorageManager storage =
          new EmbeddedStorageFoundation(
                  configuration, new Surroundings(new RealDisk(), Boolean.parseBoolean(args[2])))
              .start(root)) {
        long most = 0;
        for (int round = 0; round < (maps ? 1500 : 1_000_000); round++) {
          root.value = maps ? map(round) : round;
          storage.store(root);
          if (maps || round % 100 == 0) {
            most = Math.max(most, storage.createStorageStatistics().totalDataLength());
          }
        }
        System.out.println(
            most
                + " "
                + storage.createStorageStatistics().committedDataLength()
                + " "
                + storage.verify().size());
      }
    }

    private static Map<Integer, Box<Integer>> map(int round) {
      return IntStream.range(0, 2000)
          .boxed()
          .collect(Collectors.toMap(key -> key, key -> new Box<>(round)));
    }
  }

  /** Three million entities pass through the heap, so nothing may be kept for each. */
  @ParameterizedTest(name = "{0}, background thread: {1}")
  @CsvSource({"counter, true, 8", "maps, true, 80", "maps, false, 80"})
  void diskAndMemoryLevelOff(String workload, boolean thread, int mostFiles) throws Exception {
    String output =
        Jvm.run(
            Jvm.current(),
            List.of("-Xmx32m", "-XX:+UseSerialGC"),
            Churn.class,
            folder(),
            workload,
            thread);

    assertThat(output).matches("\\d+ \\d+ 0");
    String[] figures = output.split(" ", -1);
    assertThat(Long.parseLong(figures[1])).isGreaterThan(5L * mostFiles * FILE);
    assertThat(Long.parseLong(figures[0])).isLessThan((long) mostFiles * FILE);
  }
}
