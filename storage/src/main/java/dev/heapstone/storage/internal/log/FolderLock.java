package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.DiskLock;
import dev.heapstone.storage.internal.disk.FusedDisk;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Gives a storage's or a backup's folder to one writer, or to any number of readers.
 *
 * <p>All of them lock {@code used.lock}. People delete such files, so they also lock a manifest,
 * without which no storage opens. The writer locks each new manifest before it releases the old
 * one, so there is no moment without a lock.
 *
 * <p>Version 0.1.0 knows only {@code used.lock}. So the writer looks at that file before each
 * change. It creates a deleted one again. If another file has the name, someone may have written to
 * the folder, and the writer stops for good.
 */
public final class FolderLock implements Closeable {
  private final FusedDisk disk;
  private final Path folder;
  private final DiskLock lockFile;

  /** Guards the fields below, and a writer's calls to {@link #lockFile}. */
  private final ReentrantLock mutex = new ReentrantLock();

  private @Nullable Path manifest;
  private @Nullable Closeable manifestLock;
  private boolean closed;
  private boolean released;

  private FolderLock(FusedDisk disk, Path folder, DiskLock lockFile) {
    this.disk = disk;
    this.folder = folder;
    this.lockFile = lockFile;
  }

  /** As {@link #tryTake}, but it throws if the folder is in use. */
  public static FolderLock take(FusedDisk disk, Path folder, boolean shared) throws IOException {
    FolderLock lock = tryTake(disk, folder, shared);
    if (lock == null) {
      throw new StorageException(inUse(folder));
    }
    return lock;
  }

  /**
   * Returns null if the folder is in use. A writer's lock becomes the disk's guard. Call {@link
   * #readManifest} next, to complete the lock.
   */
  public static @Nullable FolderLock tryTake(FusedDisk disk, Path folder, boolean shared)
      throws IOException {
    if (!shared && lacksLockFile(disk, folder)) {
      // Ask as a reader first, which creates no file. A new one would stop a running writer.
      try (FolderLock reader = tryTake(disk, folder, true)) {
        if (reader == null) {
          return null;
        }
      }
    }
    DiskLock lockFile = disk.lock(folder.resolve(Folder.LOCK), shared);
    if (lockFile == null) {
      return null;
    }
    boolean isFree = false;
    try {
      FolderLock lock = new FolderLock(disk, folder, lockFile);
      isFree = lock.noManifestIsLocked();
      if (isFree && !shared) {
        disk.setGuard(lock::check);
      }
      return isFree ? lock : null;
    } finally {
      if (!isFree) {
        Closer.close(lockFile);
      }
    }
  }

  private static boolean lacksLockFile(FusedDisk disk, Path folder) throws IOException {
    List<String> names = disk.list(folder);
    return !names.contains(Folder.LOCK)
        && names.stream().anyMatch(name -> name.startsWith(Folder.MANIFEST));
  }

  private static String inUse(Path folder) {
    return "The storage in "
        + folder
        + " is in use, by this process or another. Shut that one down first.";
  }

  /** A writer's lock only moves to higher numbers, so it is either met or has left a new file. */
  private boolean noManifestIsLocked() throws IOException {
    List<Integer> numbers = Folder.numbers(disk, folder, Folder.MANIFEST, "");
    for (int number : numbers) {
      try (Closeable probe = lockFile.lockAlso(manifest(number))) {
        if (probe == null) {
          return false;
        }
      } catch (NoSuchFileException | AccessDeniedException e) {
        // A writer has just replaced it, which shows below. Or else reading it reports the fault.
      }
    }
    return numbers.equals(Folder.numbers(disk, folder, Folder.MANIFEST, ""));
  }

  /** For a reader that has read a manifest by itself, which ends the lock on that file. */
  public void lockManifestsAgain() throws IOException {
    if (!noManifestIsLocked()) {
      throw new IOException(inUse(folder));
    }
  }

  private Path manifest(int number) {
    return folder.resolve(Folder.MANIFEST + number);
  }

  /**
   * As {@link Manifest#read}. The manifest is locked only afterwards, since closing the file would
   * end the lock.
   */
  public @Nullable Manifest readManifest() throws IOException {
    Manifest found = Manifest.read(disk, folder);
    if (found != null) {
      moveTo(found.number());
      if (Folder.highestNumber(disk, folder, Folder.MANIFEST) != found.number()) {
        throw new IOException(inUse(folder));
      }
    }
    return found;
  }

  /** Locks a manifest, and releases the one before. If this throws, that one stays locked. */
  void moveTo(int number) throws IOException {
    mutex.lock();
    try {
      Closeable next = lockManifest(manifest(number));
      Closer.close(manifestLock);
      manifestLock = next;
      manifest = manifest(number);
    } finally {
      mutex.unlock();
    }
  }

  private @Nullable Closeable lockManifest(Path file) throws IOException {
    try {
      Closeable lock = lockFile.lockAlso(file);
      if (lock == null) {
        throw new IOException(inUse(folder));
      }
      return lock;
    } catch (AccessDeniedException e) {
      // Another user wrote it, which must not keep the storage from starting. Until the next one,
      // which is ours, used.lock is the only lock.
      return null;
    }
  }

  /** Throws, and stops all writing, if another writer may have had the folder. */
  public void check() throws IOException {
    mutex.lock();
    try {
      if (closed) {
        throw new IOException(folder + " is no longer locked");
      }
      String loss =
          switch (lockFile.state()) {
            case IN_PLACE -> null;
            case DELETED -> restore() ? null : lockFileIsGone();
            case REPLACED -> lockFileIsGone();
            case TAKEN ->
                "Another process has opened "
                    + folder
                    + ", or its manifest is gone. Shut down all that use it, and start one again. A"
                    + " process loses its lock when it opens the storage's files itself: to copy a"
                    + " running storage, make a backup";
          };
      if (loss != null) {
        IOException lost = new IOException(loss);
        disk.blow(lost);
        LoggerFactory.getLogger(FolderLock.class).error("Writing stops: {}", lost.getMessage());
        throw lost;
      }
    } finally {
      mutex.unlock();
    }
  }

  private String lockFileIsGone() {
    return folder.resolve(Folder.LOCK)
        + " was deleted or replaced, so another process may have written to the folder. Shut down"
        + " all that use it, and start one again. Never delete that file: a process that has ended"
        + " leaves no lock behind";
  }

  /** Returns whether the folder is still this writer's. */
  private boolean restore() {
    if (!hasManifest()) {
      // The whole folder is gone, or a writer has come and gone.
      return false;
    }
    try {
      if (!lockFile.restore()) {
        return false;
      }
      LoggerFactory.getLogger(FolderLock.class)
          .warn("{} was deleted while in use, and is created again", folder.resolve(Folder.LOCK));
    } catch (IOException e) {
      // The disk is full, or no descriptor is free. The next change tries again, and any other
      // writer would create the file before that.
    }
    return true;
  }

  private boolean hasManifest() {
    try {
      return manifest != null && disk.size(manifest) > 0;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    mutex.lock();
    try {
      closed = true;
      if (!released) {
        if (manifestLock != null) {
          manifestLock.close();
          manifestLock = null;
        }
        lockFile.close();
        released = true;
      }
    } finally {
      mutex.unlock();
    }
  }

  /** As {@link #close}, but a failure is logged. If the heap runs out, it can be called again. */
  public void release() {
    try {
      close();
    } catch (IOException e) {
      LoggerFactory.getLogger(FolderLock.class)
          .warn("The lock on {} could not be released", folder, e);
    }
  }
}
