package dev.heapstone.storage;

/** Picks the data files to dissolve. */
@FunctionalInterface
public interface StorageDataFileDissolvingEvaluator {
  /**
   * Whether to move a file's live records to a head file, and delete it. If this throws, the file
   * check ends there and no data is harmed.
   */
  boolean needsDissolving(StorageLiveDataFile storageFile);
}
