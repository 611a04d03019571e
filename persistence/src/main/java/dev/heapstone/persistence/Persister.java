package dev.heapstone.persistence;

/**
 * Stores and loads objects. Safe for any number of threads.
 *
 * <p>Each store is one atomic commit. It can fail with a {@link NullPointerException} for a null
 * argument, a {@link PersistenceExceptionTypeNotPersistable} for an object that cannot be kept, a
 * {@link PersistenceException} for a collection that another thread is changing, or a {@code
 * StorageException} if the storage is shut down, is read-only or cannot write. An interrupt neither
 * stops it nor is lost.
 */
public interface Persister {
  /**
   * Writes an object, and all that it reaches that was never stored. Changes to other objects that
   * were stored before are not written, but for the arrays and eager fields of a written object.
   *
   * @return the object's id, which never changes. It does not keep the object: what neither the
   *     root nor an object in memory reaches is collected
   */
  default long store(Object instance) {
    Storer storer = createStorer();
    try {
      long id = storer.store(instance);
      storer.commit();
      return id;
    } finally {
      storer.clear();
    }
  }

  /** Stores each of the objects, but not the array, in one commit. Returns their ids in order. */
  default long[] storeAll(Object... instances) {
    Storer storer = createStorer();
    try {
      long[] ids = storer.storeAll(instances);
      storer.commit();
      return ids;
    } finally {
      storer.clear();
    }
  }

  /** Stores each of the objects, but not their container, in one commit. */
  default void storeAll(Iterable<?> instances) {
    Storer storer = createStorer();
    try {
      storer.storeAll(instances);
      storer.commit();
    } finally {
      storer.clear();
    }
  }

  /**
   * The object with an id: the instance in memory if there is one, else loaded with all it reaches
   * that is not behind a {@link Lazy}.
   *
   * @throws PersistenceException if no object has that id, as after it was collected, or it cannot
   *     be built
   */
  Object getObject(long objectId);

  /** The same as {@link #createLazyStorer()}. */
  default Storer createStorer() {
    return createLazyStorer();
  }

  /** A storer that stops at objects stored before, as {@link #store} does. */
  Storer createLazyStorer();

  /**
   * A storer that rewrites all it reaches. It does not load what is behind a cleared {@link Lazy}.
   */
  Storer createEagerStorer();
}
