package dev.heapstone.persistence.internal.records;

/**
 * Records on their way into a {@link RecordStore}. The store calls these methods on one thread at a
 * time, in the order of commits, so they must not wait for application code. If a commit fails, so
 * do all that were prepared after it, and they are told first.
 */
public interface Commit {
  /** Whether {@link #prepare} reads records, and so must wait for all earlier commits to end. */
  boolean readsStore();

  /** The commit's place in the order is fixed: returns its records, at most one for each id. */
  RecordBatch prepare();

  /** The records can be read. It is called again if the heap runs out in it. */
  void succeeded();

  /** Undoes {@link #prepare}, which may have thrown half-way. It too may be called again. */
  void failed();
}
