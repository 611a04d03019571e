package dev.heapstone.storage;

import dev.heapstone.persistence.Persister;
import java.util.List;

/** The use of a running storage, without its life cycle and its root. */
public interface StorageConnection extends Persister {
  /**
   * Makes every commit so far survive a power cut. Only {@link Durability#RELAXED} needs this.
   *
   * @throws StorageException if the disk fails, or the storage is shut down
   */
  void issueStorageFlush();

  /**
   * Turns the records of all entities into gaps that neither the root nor an object in memory
   * reaches. An object is in memory until the JVM has collected it.
   *
   * @throws StorageException if the disk fails, or the storage is damaged, read-only or shut down
   */
  void issueFullGarbageCollection();

  /**
   * Does a part of {@link #issueFullGarbageCollection}, and goes on from there at the next call. It
   * takes at least one step, and may overrun the budget by one.
   *
   * @return whether the collection is finished
   */
  boolean issueGarbageCollection(long nanoTimeBudget);

  /**
   * Dissolves every file that the {@link StorageDataFileEvaluator} picks, and compacts the index.
   *
   * @throws StorageException if the evaluator or the disk fails, or the storage is damaged,
   *     read-only or shut down
   */
  void issueFullFileCheck();

  /**
   * Does a part of {@link #issueFullFileCheck}, as {@link #issueGarbageCollection} does.
   *
   * @return whether the check is finished
   */
  boolean issueFileCheck(long nanoTimeBudget);

  /** The sizes of the data files as of the last commit. It reads no file. */
  StorageRawFileStatistics createStorageStatistics();

  /** What each type's live records take, largest first. It reads them all. */
  List<StorageTypeStatistics> createTypeStatistics();

  /**
   * Checks the storage as of the last commit: every block, the index against the log, and that
   * every reference leads to a record. It reads everything, and holds up no store or load. A
   * damaged index file is no finding, as it is rebuilt. The next requested file check dissolves the
   * files with damaged blocks.
   *
   * @return all that is wrong; nothing if the storage is sound
   */
  List<StorageFinding> verify();
}
