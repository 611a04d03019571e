package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Needs 12 GB of memory and of disk. */
@Tag("long")
class HugeTest extends StorageTestBase {
  private static byte[] pattern(int seed, int length) {
    byte[] bytes = new byte[length];
    for (int at = 0; at < length; at += 4093) {
      bytes[at] = (byte) (seed + at);
    }
    bytes[length - 1] = (byte) seed;
    return bytes;
  }

  /** The last case is one record whose file is longer than 2 GiB. */
  @ParameterizedTest(name = "{0} arrays of {1} bytes")
  @CsvSource({"2300, 1000000", "1, 2146000000"})
  void aCommitOfOver2GiBIsRecoveredRebuiltAndMoved(int count, int length) throws IOException {
    List<Lazy<byte[]>> root = new ArrayList<>();
    StorageConfiguration.Builder configuration =
        configuration()
            .setDataFileEvaluator(Storage.DataFileEvaluator(1024, Integer.MAX_VALUE, 1.0));
    EmbeddedStorageManager storage = start(EmbeddedStorage.Foundation(configuration).setRoot(root));
    storage.shutdown();
    Path early = Files.copy(only("manifest-"), temporary.resolve(only("manifest-").getFileName()));
    storage.start();
    IntStream.range(0, count).forEach(i -> root.add(Lazy.Reference(pattern(i, length))));
    storage.store(root);
    root.clear();
    storage.shutdown();
    assertThat(logSize()).isGreaterThan(1L << 31);

    // As after a crash: the commit is the log's tail, and there is no index.
    Files.delete(only("manifest-"));
    Files.delete(only("index-"));
    Files.move(early, folder().resolve(early.getFileName()));
    storage = start(EmbeddedStorage.Foundation(configuration));
    storage.issueFullGarbageCollection();
    storage.issueFullFileCheck();
    assertThat(storage.createStorageStatistics().rewrittenDataLength())
        .isGreaterThan((long) count * length);
    List<Lazy<byte[]>> loaded = reopen().root();
    assertThat(loaded).hasSize(count);
    for (int i = 0; i < count; i++) {
      assertThat(Arrays.mismatch(loaded.get(i).get(), pattern(i, length))).isEqualTo(-1);
      loaded.get(i).clear();
    }
  }

  private Path only(String prefix) throws IOException {
    try (Stream<Path> files = Files.list(folder())) {
      return files
          .filter(file -> file.getFileName().toString().startsWith(prefix))
          .findFirst()
          .orElseThrow();
    }
  }
}
