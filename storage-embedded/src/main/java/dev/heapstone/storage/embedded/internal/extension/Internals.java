package dev.heapstone.storage.embedded.internal.extension;

import dev.heapstone.persistence.internal.graph.ObjectGraph;
import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.internal.store.FileStore;

/**
 * What the extensions need of a storage manager, beyond its API. All throw unless it is running.
 */
public interface Internals {
  /** Those of a manager, or of the one behind a wrapper or proxy. */
  static Internals of(StorageManager manager) {
    if (manager.createConnection() instanceof Internals internals) {
      return internals;
    }
    throw new IllegalArgumentException(
        "This is no embedded storage: " + manager.getClass().getName());
  }

  /** Each start has another. */
  FileStore store();

  ObjectGraph graph();
}
