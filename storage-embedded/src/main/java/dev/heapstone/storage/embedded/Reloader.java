package dev.heapstone.storage.embedded;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.embedded.internal.extension.Internals;
import org.jspecify.annotations.Nullable;

/**
 * Puts objects back to their stored state, in place. Each call holds the storage's {@link
 * StorageManager#write write} lock.
 *
 * <p>A call throws a {@code PersistenceException} for a changed object that cannot be filled, such
 * as one stored by its serial form, after it has reloaded all others. It throws a {@code
 * StorageException} if the storage is shut down.
 */
public final class Reloader {
  private final StorageManager storage;
  private final Internals internals;

  private Reloader(StorageManager storage) {
    internals = Internals.of(storage);
    this.storage = storage;
  }

  /** A reloader for a manager that {@link EmbeddedStorage} has made. */
  public static Reloader New(StorageManager storage) {
    return new Reloader(requireNonNull(storage, "storage"));
  }

  /**
   * Reloads an object's fields or elements, and the parts that a store of it would rewrite, such as
   * its arrays.
   *
   * @return the object, or null if it was never stored
   */
  public <T> @Nullable T reloadFlat(T object) {
    requireNonNull(object, "Cannot reload null");
    return storage.write(() -> internals.graph().reload().flat(object)) ? object : null;
  }

  /**
   * Reloads an object, and all in memory that its stored state reaches. Cleared {@code Lazy}
   * references stay cleared.
   *
   * @return the object, or null if it was never stored
   */
  public <T> @Nullable T reloadDeep(T object) {
    requireNonNull(object, "Cannot reload null");
    return storage.write(() -> internals.graph().reload().deep(object)) ? object : null;
  }
}
