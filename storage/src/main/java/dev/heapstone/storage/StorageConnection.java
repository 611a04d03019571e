package dev.heapstone.storage;

import dev.heapstone.persistence.Persister;

/** The use of a running storage, without its life cycle and its root. */
public interface StorageConnection extends Persister {
  /**
   * Makes every commit so far survive a power cut. Only {@link Durability#RELAXED} needs this.
   *
   * @throws StorageException if the disk fails, or the storage is shut down
   */
  void issueStorageFlush();
}
