package dev.heapstone.persistence.internal.records;

/** Where records are kept. Ids above zero are entities', those below the catalog's. */
public interface RecordStore {
  boolean isOpen();

  /** Throws the reason if a commit would be refused now. */
  void checkWritable();

  /** The highest id that was ever committed, or 0. */
  long highestId();

  /** The ids below zero that have a record. */
  long[] catalogIds();

  /** A source for one thread and one task: it holds on to what it has read. */
  RecordSource source();

  /** Writes all of a commit or nothing, and returns when it is acknowledged. */
  void commit(Commit commit);
}
