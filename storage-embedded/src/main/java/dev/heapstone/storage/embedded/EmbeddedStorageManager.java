package dev.heapstone.storage.embedded;

import dev.heapstone.storage.StorageManager;

/** A storage in this JVM. {@link EmbeddedStorage} makes one. */
public interface EmbeddedStorageManager extends StorageManager {
  @Override
  EmbeddedStorageManager start();
}
