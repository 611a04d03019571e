package dev.heapstone.persistence.internal.records;

/** A commit of records that no object in memory has written. */
public interface Incoming extends Commit {
  /** The store as it will be after the commit. It cannot be written to. */
  RecordStore preview();

  /** The ids whose records it changes or adds, the catalog's too. */
  long[] changedIds();
}
