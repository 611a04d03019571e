package dev.heapstone.storage;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Persister;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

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

  /**
   * Copies the last commit into a folder, which then starts as a storage. Stores and housekeeping
   * go on meanwhile. Into an earlier backup of this storage it copies only what is new or damaged,
   * and that backup stays usable until the new one is whole. All of it is read back and checked.
   *
   * @throws StorageException if the folder is in use or holds anything else, if a disk fails, or
   *     the storage is damaged or shut down
   */
  void issueFullBackup(Path directory);

  /** {@link #exportTypes(StorageEntityTypeExportFileProvider, Predicate)} for all types. */
  default StorageEntityTypeExportStatistics exportTypes(
      StorageEntityTypeExportFileProvider fileProvider) {
    return exportTypes(fileProvider, type -> true);
  }

  /**
   * Writes the entities of the last commit into a binary file for each chosen type. Stores go on
   * meanwhile. A type that has no entity gets no file, and loses that of an earlier export.
   *
   * @throws StorageException if a disk fails, or the storage is damaged or shut down
   */
  StorageEntityTypeExportStatistics exportTypes(
      StorageEntityTypeExportFileProvider fileProvider,
      Predicate<? super StorageEntityTypeHandler> isExported);

  /**
   * Puts exported entities back under their ids, in one commit, and refreshes those that are in
   * memory. No other thread may use these objects meanwhile. The files must be from this storage,
   * or be a whole export if this one is empty. After a failure nothing is imported.
   *
   * @throws StorageException if a file is damaged or foreign, a reference leads nowhere, or a disk
   *     fails
   * @throws PersistenceException if the result cannot be loaded, or an object in memory would have
   *     to change and cannot, such as a record
   */
  void importFiles(Iterable<? extends Path> files);

  /** {@link #exportCsv(Path, StorageDataConverterCsvConfiguration)} with commas. */
  default StorageEntityTypeExportStatistics exportCsv(Path target) {
    return exportCsv(target, StorageDataConverterCsvConfiguration.defaultConfiguration());
  }

  /**
   * Exports as {@link #exportTypes} does, as tables: all types into a folder, or into a file ending
   * in {@code .csv} the type that it is named after.
   */
  StorageEntityTypeExportStatistics exportCsv(
      Path target, StorageDataConverterCsvConfiguration configuration);

  /**
   * Imports as {@link #importFiles} does: tables, or folders of them. A cell that is ambiguous or
   * damaged is refused with file, line, column and cause.
   */
  void importCsv(Path... sources);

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
