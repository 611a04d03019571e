package dev.heapstone.storage.internal.store;

import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.index.Index;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.FolderLock;
import dev.heapstone.storage.internal.log.LogReader;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A storage's records in a folder. Safe for any number of threads. */
public final class FileStore implements RecordStore, AutoCloseable {
  private final Folder folder;
  private final FolderLock folderLock;
  private final boolean readOnly;
  private final Index index;
  private final LogReader reader;
  private final LogWriter writer;
  private final Checkpointer checkpointer;
  private final Appender appender;
  private final List<DataFile> orphans;
  private final ReentrantLock closing = new ReentrantLock();
  private final Runnable release = this::release;
  private volatile boolean open = true;
  private volatile @Nullable LongConsumer afterCommit;

  FileStore(
      Folder folder,
      FolderLock folderLock,
      Manifest manifest,
      Index index,
      StorageConfiguration configuration)
      throws IOException {
    this.folder = folder;
    this.folderLock = folderLock;
    this.index = index;
    readOnly = configuration.isReadOnly();
    LogState state = index.state();
    orphans = readOnly ? List.of() : folder.findOrphans(state);
    reader = new LogReader(folder);
    reader.add(state.files());
    writer = new LogWriter(folder, state, orphans, configuration);
    checkpointer = new Checkpointer(folder, folderLock, manifest, index, writer);
    appender = new Appender(folder, index, reader, writer, checkpointer);
  }

  /** Locks a folder and recovers the storage in it, or begins one. */
  public static FileStore open(StorageConfiguration configuration, Disk disk) {
    // The index's cache gets 1/32 of the heap and at most 48 MiB, counted in full pages of 12 KiB.
    long pages = Runtime.getRuntime().maxMemory() / 32 / (12 << 10);
    return open(configuration, disk, (int) Math.max(16, Math.min(4096, pages)));
  }

  static FileStore open(StorageConfiguration configuration, Disk disk, int cachedPages) {
    return new Opening(configuration, disk, cachedPages).open();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  public void checkOpen() {
    if (!isOpen()) {
      throw Faults.shutDown(folder.path());
    }
  }

  @Override
  public void checkWritable() {
    checkOpen();
    if (readOnly) {
      throw new StorageException("The storage in " + folder.path() + " is read-only.");
    }
    appender.checkFuse();
  }

  public boolean isWritable() {
    return open && !readOnly && folder.disk().blown() == null;
  }

  @Override
  public long highestId() {
    return index.highestId();
  }

  @Override
  public long[] catalogIds() {
    return index.idsBelowZero();
  }

  @Override
  public RecordSource source() {
    checkOpen();
    return new Reading(index, reader, Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 16));
  }

  @Override
  public void commit(Commit commit) {
    checkWritable();
    long before = appender.committed();
    appender.commit(commit);
    LongConsumer listener = afterCommit;
    if (listener != null) {
      listener.accept(appender.committed() - before);
    }
  }

  /**
   * Has each committer pass on the bytes committed during its call. The listener must not throw.
   */
  public void afterCommit(LongConsumer listener) {
    afterCommit = listener;
  }

  /** Makes every commit so far durable. */
  public void flush() {
    checkOpen();
    sync();
  }

  private void sync() {
    try {
      writer.flush();
    } catch (IOException e) {
      throw new StorageException(
          "Cannot sync "
              + folder.path()
              + ": "
              + e
              + ". The latest commits may not survive a power cut.",
          e);
    }
  }

  /**
   * The background step: syncs relaxed commits, restores a deleted lock file, and settles a long
   * tail. Idle, it reads and writes nothing.
   */
  public void maintain() {
    if (isWritable()) {
      sync();
      try {
        folderLock.check();
      } catch (IOException e) {
        throw Faults.unwritable(folder.path(), e);
      }
      checkpointer.settleIfDue();
    }
  }

  /** Settles all commits so far, or logs why not. */
  public void checkpoint() {
    checkpointer.settle();
  }

  /**
   * Writes a manifest even if there is no new commit, or throws.
   *
   * @param afresh whether to put the index into a new file
   */
  public void forceCheckpoint(boolean afresh) {
    checkpointer.force(afresh);
  }

  /** The files that were dissolved before this start, and not yet deleted. */
  public List<DataFile> orphans() {
    return orphans;
  }

  public Folder folder() {
    return folder;
  }

  public Index index() {
    return index;
  }

  public LogReader reader() {
    return reader;
  }

  public Appender appender() {
    return appender;
  }

  /** Whether this holds just what another store, now closed, held last. */
  public boolean continues(FileStore closed) {

    return !closed.appender.disagreesWithLog()
        && folder.storageId().equals(closed.folder.storageId())
        && index.state().position().equals(closed.index.state().position());
  }

  /** Takes no more commits, and waits for those that it has. It can still be read. */
  public void endCommits() {
    appender.close();
  }

  /** Returns when the folder is free, whoever began to close it. */
  @Override
  public void close() {
    closing.lock();
    try {
      try {
        if (open) {
          open = false;
          settle();
        }
      } finally {
        LowMemory.retry(release);
      }
    } finally {
      closing.unlock();
    }
  }

  private void settle() {
    appender.close();
    if (!readOnly) {
      checkpointer.close();
      sync();
    }
  }

  /**
   * It can be repeated, so a further {@link #close} finishes what an {@code Error} has broken off.
   */
  private void release() {
    // Again, in case that has failed: no commit may be running when the folder is free.
    appender.close();
    writer.close();
    reader.close();
    index.close();
    folderLock.release();
  }
}
