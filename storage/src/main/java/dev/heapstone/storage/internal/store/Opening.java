package dev.heapstone.storage.internal.store;

import dev.heapstone.storage.StorageBackupSetup;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Directories;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.FusedDisk;
import dev.heapstone.storage.internal.index.Index;
import dev.heapstone.storage.internal.log.FileCopies;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.FolderLock;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.Manifest;
import dev.heapstone.storage.internal.log.Recovery;
import dev.heapstone.storage.internal.log.Unique;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/** The steps from a folder to a {@link FileStore}. If one fails, nothing stays open or locked. */
final class Opening {

  private final StorageConfiguration configuration;
  private final FusedDisk disk;
  private final int cachedPages;
  private final Path path;
  private final boolean writable;

  Opening(StorageConfiguration configuration, Disk disk, int cachedPages) {
    this.configuration = configuration;
    this.disk = new FusedDisk(disk);
    this.cachedPages = cachedPages;
    path = configuration.fileProvider().baseDirectory().toAbsolutePath();
    writable = !configuration.isReadOnly();
  }

  FileStore open() {
    checkFileSystems();
    FolderLock lock = null;
    Index index = null;
    boolean opened = false;
    try {
      lock = lock();
      Manifest manifest = readOrBegin(lock);
      Folder folder = new Folder(disk, path, manifest.storageId());
      LogState state = manifest.settled();
      if (manifest.isBackup()) {
        manifest = takeOver(manifest, folder, lock);
      } else {
        Path truncated = configuration.fileProvider().truncationDirectory();
        state = writable ? Recovery.repair(folder, state, truncated) : Recovery.find(folder, state);
      }
      index = Index.open(folder, manifest, state, writable, cachedPages);
      FileStore store = new FileStore(folder, lock, manifest, index, configuration);
      if (writable) {
        store.checkpoint();
      }
      opened = true;
      return store;
    } catch (IOException e) {
      throw new StorageException("Cannot open the storage in " + path + ": " + e, e);
    } finally {
      if (!opened) {
        Closer.close(index);
        Closer.close(lock);
      }
    }
  }

  private void checkFileSystems() {
    Folder.checkFileSystem(path, "storage");
    if (writable) {
      Folder.checkFileSystem(configuration.fileProvider().truncationDirectory(), "truncation");
      Path deletion = configuration.fileProvider().deletionDirectory();
      if (deletion != null) {
        Folder.checkFileSystem(deletion, "deletion");
      }
      StorageBackupSetup backup = configuration.backupSetup();
      if (backup != null) {
        Folder.checkFileSystem(backup.backupDirectory(), "backup");
      }
    }
  }

  private FolderLock lock() throws IOException {
    List<String> names = Directories.content(disk, path);
    if (names.isEmpty()) {
      checkMayBegin();
      disk.createDirectories(path);
    } else if (names.contains(Folder.UNFINISHED)) {
      throw new StorageException(
          "The salvage into " + path + " has not finished. Empty the folder, and salvage again.");
    }
    return FolderLock.take(disk, path, !writable);
  }

  private Manifest readOrBegin(FolderLock lock) throws IOException {
    Manifest manifest = lock.readManifest();
    if (manifest == null) {
      checkMayBegin();
      manifest = new Manifest(new UUID(Unique.next(), Unique.next()), 1, LogState.EMPTY, null);
      Folder folder = new Folder(disk, path, manifest.storageId());
      Directories.syncPath(disk, path);
      manifest.write(folder, lock);
    }
    return manifest;
  }

  /** A backup that is started for writing becomes a storage. */
  private Manifest takeOver(Manifest manifest, Folder folder, FolderLock lock) throws IOException {
    if (manifest.role() == Manifest.Role.UNFINISHED_BACKUP) {
      throw new StorageException(
          "The first backup into "
              + path
              + " has not finished, so it cannot be opened. Back up into it again.");
    }
    Recovery.checkBackup(folder, manifest.settled());
    if (!writable) {
      return manifest;
    }
    FileCopies.cutTo(manifest.settled(), folder);
    Manifest own = manifest.next(Manifest.Role.STORAGE, manifest.settled());
    own.write(folder, lock);
    return own;
  }

  private void checkMayBegin() {
    if (!writable) {
      throw new StorageException("There is no storage in " + path + " to open read-only.");
    }
  }
}
