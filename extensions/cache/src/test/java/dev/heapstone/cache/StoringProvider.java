package dev.heapstone.cache;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.UUID;

/** Has the TCK run on persistent caches: each manager gets a new storage. */
public final class StoringProvider extends HeapstoneCachingProvider {
  public StoringProvider() {
    super(InstantSource.system(), StoringProvider::newStorage);
  }

  private static StorageManager newStorage() {
    return EmbeddedStorage.start(
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(
                Storage.FileProvider(Path.of("target", "tck", UUID.randomUUID().toString())))
            .setDurability(Durability.RELAXED));
  }
}
