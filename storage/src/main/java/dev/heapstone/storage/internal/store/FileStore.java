package dev.heapstone.storage.internal.store;

import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.index.Index;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.LogReader;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** A storage's records in a folder. Safe for any number of threads. */
public final class FileStore implements RecordStore, AutoCloseable {
  private final Folder folder;
  private final Closeable folderLock;
  private final boolean readOnly;
  private final Index index;
  private final LogReader reader;
  private final LogWriter writer;
  private final Checkpointer checkpointer;
  private final CommitQueue queue = new CommitQueue(this::write);
  private final ReentrantLock closing = new ReentrantLock();
  private volatile boolean open = true;

  FileStore(
      Folder folder,
      Closeable folderLock,
      Manifest manifest,
      Index index,
      StorageConfiguration configuration) {
    this.folder = folder;
    this.folderLock = folderLock;
    this.index = index;
    readOnly = configuration.isReadOnly();
    LogState state = index.state();
    reader = new LogReader(folder);
    reader.add(state.files());
    writer = new LogWriter(folder, state, configuration);
    checkpointer = new Checkpointer(folder, manifest, index, writer);
  }

  /** Locks a folder and recovers the storage in it, or begins one. */
  public static FileStore open(StorageConfiguration configuration, Disk disk) {
    // A page takes 12 KiB: a thirty-second of the heap, and at most 48 MiB.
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

  private void checkOpen() {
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
    checkFuse();
  }

  private void checkFuse() {
    Throwable cause = folder.disk().blown();
    if (cause != null) {
      throw new StorageException(
          "The storage in "
              + folder.path()
              + " takes no commits until it is restarted, because of "
              + cause,
          cause);
    }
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
    return new Reading(index, reader.session());
  }

  @Override
  public void commit(Commit commit) {
    checkWritable();
    checkpointer.settleIfOverdue();
    if (!queue.commit(commit)) {
      throw Faults.shutDown(folder.path());
    }
  }

  private void write(List<RecordBatch> batches) {
    checkFuse();
    LogWriter.Appended appended;
    try {
      appended = writer.append(batches);
    } catch (IOException e) {
      throw new StorageException(
          "Cannot write to "
              + folder.path()
              + ": "
              + e
              + (folder.disk().blown() == null
                  ? ". The commit did not happen."
                  : ". Restart the storage: the commit is then either there in whole, or not at all."),
          e);
    }
    try {
      if (appended != null) {
        reader.add(appended.grown());
        index.apply(appended);
        checkpointer.appended(appended.bytes());
      }
    } catch (RuntimeException | Error e) {
      // The log has commits that memory counts as failed, and only a restart makes them agree.
      folder.disk().blow(e);
      throw e;
    }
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

  /** The background step: syncs relaxed commits, and settles a long tail. Idle, it does no I/O. */
  public void maintain() {
    if (isOpen() && !readOnly && folder.disk().blown() == null) {
      sync();
      checkpointer.settleIfDue();
    }
  }

  /** Settles all commits so far. */
  void checkpoint() {
    checkpointer.settle();
  }

  Index index() {
    return index;
  }

  /** Whether this holds just what another store, now closed, held last. */
  public boolean continues(FileStore closed) {
    LogState now = index.state();
    LogState then = closed.index.state();
    return folder.storageId().equals(closed.folder.storageId())
        && now.sequence() == then.sequence()
        && now.epoch() == then.epoch();
  }

  /** Returns when the folder is free, whoever began to close it. */
  @Override
  public void close() {
    closing.lock();
    try {
      if (open) {
        open = false;
        settleAndRelease();
      }
    } finally {
      closing.unlock();
    }
  }

  private void settleAndRelease() {
    try {
      queue.close();
      if (!readOnly) {
        checkpointer.close();
        sync();
      }
    } finally {
      writer.close();
      reader.close();
      index.close();
      Closer.close(folderLock);
    }
  }
}
