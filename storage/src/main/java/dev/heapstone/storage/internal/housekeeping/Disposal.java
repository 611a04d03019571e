package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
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
    this.deletionDirectory = deletionDirectory;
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
    Disk disk = folder.disk();
    if (deletionDirectory != null) {
      disk.createDirectories(deletionDirectory);
      try {
        move(file, freeName(deletionDirectory, file.getFileName().toString()));
      } catch (NoSuchFileException e) {
        // Somebody else has removed it.
      }
    }
    disk.delete(file);
  }

  /** Storages that share the directory, and one that was restored, use the same names. */
  private Path freeName(Path directory, String name) throws IOException {
    Path target = directory.resolve(name);
    try {
      for (int copy = 1; ; copy++) {
        folder.disk().size(target);
        target = directory.resolve(name + "-" + copy);
      }
    } catch (NoSuchFileException e) {
      return target;
    }
  }

  private void move(Path file, Path target) throws IOException {
    Disk disk = folder.disk();
    try {
      disk.rename(file, target);
    } catch (AtomicMoveNotSupportedException otherDevice) {
      try (DiskFile in = disk.open(file, Disk.Mode.READ);
          DiskFile out = disk.open(target, Disk.Mode.CREATE)) {
        in.copy(0, out, 0, disk.size(file));
      } catch (FileAlreadyExistsException e) {
        throw e;
      } catch (IOException e) {
        disk.delete(target);
        throw e;
      }
    }
  }
}
