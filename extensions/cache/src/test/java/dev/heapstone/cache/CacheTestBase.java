package dev.heapstone.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageConnectionFoundation;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A storage and a manager for it, on a clock that the test moves. */
abstract class CacheTestBase {
  @TempDir Path folder;
  EmbeddedStorageManager storage;
  CacheManager manager;
  volatile Instant now = Instant.parse("2027-01-01T00:00:00Z");
  Consumer<EmbeddedStorageConnectionFoundation> setUp = foundation -> {};

  @BeforeEach
  void start() {
    storage =
        EmbeddedStorage.Foundation(
                Storage.ConfigurationBuilder()
                    .setStorageFileProvider(Storage.FileProvider(folder.resolve("storage")))
                    .setDurability(Durability.RELAXED))
            .onConnectionFoundation(setUp)
            .start();
    manager = new HeapstoneCachingProvider(() -> now, () -> storage).getCacheManager();
  }

  @AfterEach
  void stop() {
    manager.close();
    assertThat(storage.verify()).isEmpty();
    storage.shutdown();
  }

  void restart() {
    stop();
    start();
    storage.issueFullGarbageCollection();
  }

  /** The caches get no chance to write anything more. */
  void crash() {
    storage.shutdown();
    manager.close();
    start();
  }

  long committed() {
    return storage.createStorageStatistics().committedDataLength();
  }

  static <K, V> Map<K, V> content(Cache<K, V> cache) {
    Map<K, V> content = new HashMap<>();
    cache.forEach(entry -> content.put(entry.getKey(), entry.getValue()));
    return content;
  }
}
