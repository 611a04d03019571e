package dev.heapstone.storage.internal.backup;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Directories;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.FileCopies;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.FolderLock;
import dev.heapstone.storage.internal.log.History;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.Manifest;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.log.Recovery;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One backup: the data files of a snapshot, and a manifest. Files are only appended to, so a later
 * backup adds what they have gained.
 *
 * <p>The folder's manifest always lists one whole commit, and all else in it is ignored. New bytes
 * are durable before a manifest lists them, and a file is deleted only once a manifest without it
 * is.
 */
public final class Backup {
  /** The cause of the one refusal that may pass by itself. */
  static final class InUse extends Exception {
    private static final long serialVersionUID = 1;
  }

  private final FileStore store;
  private final LogState state;
  private final Folder target;
  private final boolean checksAll;
  private final Progress progress;
  private long done;
  private long total;

  private Backup(
      FileStore store, LogState state, Path directory, boolean checksAll, Progress progress) {
    this.store = store;
    this.state = state;
    this.checksAll = checksAll;
    this.progress = progress;
    target =
        new Folder(
            store.folder().disk().apart(), directory.toAbsolutePath(), store.folder().storageId());
  }

  /**
   * Backs up the last commit, and returns its state. It reads all of the backup, and copies again
   * what is damaged there.
   */
  public static LogState full(FileStore store, Path directory, Progress progress) {
    return run(store, directory, true, progress);
  }

  /** Unless {@code checksAll}, it reads only what it has copied. */
  static LogState run(FileStore store, Path directory, boolean checksAll, Progress progress) {
    store.checkOpen();
    Folder.checkFileSystem(directory, "backup");
    try (Snapshot snapshot = store.index().snapshot()) {
      // A backup that is ahead of its storage after a power cut could not be continued.
      store.flush();
      new Backup(store, snapshot.state(), directory, checksAll, progress).run();
      return snapshot.state();
    } catch (IOException e) {
      throw new StorageException("Cannot back up into " + directory + ": " + e, e);
    }
  }

  private void run() throws IOException {
    FolderLock lock = lock();
    try {
      Manifest earlier = readOrBegin(lock);
      copy(earlier.settled().lengths());
      earlier.next(Manifest.Role.BACKUP, state).write(target, lock);
      FileCopies.deleteOthers(state, target);
      for (int number : Folder.numbers(target.disk(), target.path(), Folder.INDEX, "")) {
        target.disk().delete(target.numbered(Folder.INDEX, number));
      }
    } finally {
      Closer.close(lock);
    }
  }

  private FolderLock lock() throws IOException {
    if (target.path().normalize().startsWith(store.folder().path().normalize())) {
      throw refusal("it is within the storage");
    }
    List<String> names = Directories.content(target.disk(), target.path());
    if (!Set.of(Folder.LOCK, Manifest.TEMPORARY).containsAll(names)
        && Folder.highestNumber(target.disk(), target.path(), Folder.MANIFEST) == 0) {
      throw refusal("it is not empty, and holds no backup");
    }
    target.disk().createDirectories(target.path());
    FolderLock lock = FolderLock.tryTake(target.disk(), target.path(), false);
    if (lock == null) {
      throw new StorageException(
          "Cannot back up into "
              + target.path()
              + ": it is in use, as a storage or by another backup.",
          new InUse());
    }
    return lock;
  }

  private Manifest readOrBegin(FolderLock lock) throws IOException {
    Manifest found;
    try {
      found = lock.readManifest();
    } catch (StorageException e) {
      throw refusal("its manifest is damaged, missing or too new", e);
    }
    if (found == null) {
      Directories.syncPath(target.disk(), target.path());
      return written(
          new Manifest(
              target.storageId(), 1, Manifest.Role.UNFINISHED_BACKUP, LogState.EMPTY, null),
          lock);
    }
    if (!found.storageId().equals(target.storageId())) {
      throw refusal("it holds another storage");
    }
    if (!found.isBackup()
        && Recovery.find(target, found.settled()).sequence() > found.settled().sequence()) {
      // A backup's manifest would disown the commits after the settled one.
      throw refusal("it holds a storage that was not shut down");
    }
    if (!state.includes(found.settled().position())) {
      throw refusal(
          "its last commit is not in this storage's past. Either the storage was restored from an"
              + " older copy, or the backup was started and written to, or it is more than "
              + History.LONGEST
              + " starts behind");
    }
    // It was started, or is a plain copy. What is added from now on must not be taken for its tail.
    return found.isBackup()
        ? found
        : written(found.next(Manifest.Role.BACKUP, found.settled()), lock);
  }

  private Manifest written(Manifest manifest, FolderLock lock) throws IOException {
    manifest.write(target, lock);
    return manifest;
  }

  private StorageException refusal(String reason) {
    return refusal(reason, null);
  }

  private StorageException refusal(String reason, @Nullable Throwable cause) {
    return new StorageException(
        "Cannot back up into "
            + target.path()
            + ": "
            + reason
            + ". It is left as it was. Name an empty folder.",
        cause);
  }

  private void copy(Map<Integer, Long> present) throws IOException {
    for (DataFile file : state.files()) {
      long had = present.getOrDefault(file.number(), 0L);
      total += 2 * (file.length() - had) + (checksAll ? had : 0);
    }
    Set<Integer> channels = new TreeSet<>();
    for (DataFile file : state.files()) {
      long had = present.getOrDefault(file.number(), 0L);
      long from = had > 0 && isSound(new DataFile(file.number(), file.channel(), had)) ? had : 0;
      if (from < file.length()) {
        FileCopies.copy(file, from, store.folder(), target, this::advance);
        FileCopies.check(file, from, target, this::advance);
        channels.add(file.channel());
      }
    }
    for (int channel : channels) {
      target.disk().syncDirectory(target.channel(channel));
    }
    target.disk().syncDirectory(target.path());
  }

  private boolean isSound(DataFile copy) throws IOException {
    try {
      if (checksAll) {
        FileCopies.check(copy, 0, target, bytes -> done += bytes);
      }
      if (target.disk().size(target.file(copy)) < copy.length()) {
        throw Faults.damaged(target.file(copy), 0, "it is cut short");
      }
    } catch (StorageException | NoSuchFileException e) {
      LoggerFactory.getLogger(Backup.class)
          .warn("{} is damaged or missing, and is copied again", target.file(copy));
      return false;
    }
    advance(0);
    return true;
  }

  private void advance(long bytes) {
    store.checkOpen();
    done += bytes;
    progress.report(Math.min(done, total), total);
  }
}
