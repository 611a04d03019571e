package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Directories;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.KeptCopy;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Deletes dissolved files, in the one order that is safe: their copies and all earlier commits are
 * durable, then a manifest without them is, then no snapshot has them, and then no reader.
 */
final class Disposal {
  private final FileStore store;
  private final Folder folder;
  private final @Nullable Path deletionDirectory;

  /** Out of the log, but perhaps still in the manifest. */
  private final List<DataFile> dropped = new ArrayList<>();

  private long droppedBytes;
  private final List<DataFile> unlisted = new ArrayList<>();

  /** Those of them that a snapshot had at the last run. */
  private final List<DataFile> pinned = new ArrayList<>();

  Disposal(FileStore store, @Nullable Path deletionDirectory) {
    this.store = store;
    this.deletionDirectory = deletionDirectory == null ? null : deletionDirectory.toAbsolutePath();
    folder = store.folder();
    dropped.addAll(store.orphans());
  }

  void add(DataFile file) {
    dropped.add(file);
    droppedBytes += file.length();
  }

  /** What has come in since the last run. */
  long bytes() {
    return droppedBytes;
  }

  /** Whether a snapshot has let go of a file. */
  boolean isReleased() {
    return pinned.stream().anyMatch(file -> !store.index().isPinned(file.number()));
  }

  /**
   * Returns why a file could not be removed, or null. Such a file is tried again at the next run.
   */
  @Nullable StorageException run(boolean compactIndex) {
    pinned.clear();
    if (!dropped.isEmpty()) {
      store.forceCheckpoint(compactIndex);
      unlisted.addAll(dropped);
      dropped.clear();
      droppedBytes = 0;
    }
    StorageException failure = null;
    for (Iterator<DataFile> files = unlisted.iterator(); files.hasNext(); ) {
      DataFile file = files.next();
      if (store.index().isPinned(file.number())) {
        pinned.add(file);
        continue;
      }
      store.reader().remove(file.number());
      try {
        dispose(folder.file(file));
        files.remove();
      } catch (IOException e) {
        failure =
            new StorageException(
                "Cannot remove the dissolved file " + folder.file(file) + ": " + e, e);
      }
    }
    return failure;
  }

  private void dispose(Path file) throws IOException {
    // Somebody else may have removed it.
    if (deletionDirectory != null && exists(file)) {
      move(file, deletionDirectory);
    }
    folder.disk().delete(file);
  }

  /** Leaves the file in place if the directory is on another device. */
  private void move(Path file, Path directory) throws IOException {
    Disk aside = folder.diskFor(directory);
    aside.createDirectories(directory);
    Path target = freeName(directory, file.getFileName().toString());
    try {
      folder.disk().rename(file, target);
      Directories.syncWithPath(aside, directory);
    } catch (AtomicMoveNotSupportedException otherDevice) {
      KeptCopy.save(folder, file, 0, target);
    }
  }

  /** Storages that share the directory, and one that was restored, use the same names. */
  private Path freeName(Path directory, String name) throws IOException {
    Path target = directory.resolve(name);
    for (int copy = 1; exists(target); copy++) {
      target = directory.resolve(name + "-" + copy);
    }
    return target;
  }

  private boolean exists(Path file) throws IOException {
    try {
      folder.disk().size(file);
      return true;
    } catch (NoSuchFileException e) {
      return false;
    }
  }
}
