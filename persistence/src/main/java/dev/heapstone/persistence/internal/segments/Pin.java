package dev.heapstone.persistence.internal.segments;

import dev.heapstone.persistence.internal.lazy.LazyOwner;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a stored collection in memory from a change to the commit of that. It may itself lie in a
 * segment, or behind a {@code Lazy}.
 */
final class Pin {
  private @Nullable Object collection;
  private @Nullable LazyOwner storage;

  /** The count of edits that the storage has. */
  private int stored;

  private int edits;

  int edits() {
    return edits;
  }

  void edited() {
    if (edits++ == stored && storage != null && collection != null && storage.isOpen()) {
      storage.loadedLazies().pin(collection);
    }
  }

  /** A storage has the collection as it was after so many edits. */
  synchronized void stored(Object instance, LazyOwner by, int after) {
    if (storage == by ? after - stored >= 0 : storage == null || !storage.isOpen()) {
      collection = instance;
      storage = by;
      stored = after;
      if (after == edits) {
        by.loadedLazies().unpin(instance);
      } else {
        by.loadedLazies().pin(instance);
      }
    }
  }

  void leaveStorage() {
    storage = null;
  }
}
