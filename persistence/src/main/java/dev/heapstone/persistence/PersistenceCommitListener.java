package dev.heapstone.persistence;

/** Told when a {@link Storer} has committed. */
@FunctionalInterface
public interface PersistenceCommitListener {
  /** Runs on the committing thread once the commit has succeeded. It may store and load. */
  void onAfterCommit();
}
