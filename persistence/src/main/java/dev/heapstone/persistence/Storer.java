package dev.heapstone.persistence;

/**
 * Gathers several stores into one atomic commit. An object is encoded when it is passed in, and
 * written at {@link #commit()}. A storer is for one thread at a time, and needs no closing.
 *
 * <p>Its methods fail as those of {@link Persister} do. A failed call leaves the storer as it was.
 */
public interface Storer {
  /** Adds an object as it is now, and what it reaches. Returns the id it has once committed. */
  long store(Object instance);

  /** Adds each of the objects, but not the array. Returns their ids in order. */
  long[] storeAll(Object... instances);

  /** Adds each of the objects, but not their container. */
  void storeAll(Iterable<?> instances);

  /**
   * Writes what was added, clears this storer, and calls its listeners. An object that someone has
   * stored again since it was added keeps that newer state. After a failure to write, the storer
   * keeps its content, so that the call can be repeated.
   *
   * @throws PersistenceException if a listener threw; the commit has happened all the same
   */
  void commit();

  /** Forgets what was added, the skipped objects and the listeners. */
  void clear();

  /**
   * Leaves an object out when it is reached by a later call, until this storer commits. References
   * to it are kept if it was stored before. If it never was, a plain class's field that holds it is
   * stored as null, and in any other place the store is refused.
   *
   * @return false if it was skipped already
   */
  boolean skip(Object instance);

  /** The number of records waiting to be committed. */
  long size();

  /** Whether no record is waiting to be committed. */
  default boolean isEmpty() {
    return size() == 0;
  }

  /** Adds a listener for the next successful commit. */
  void registerCommitListener(PersistenceCommitListener listener);
}
