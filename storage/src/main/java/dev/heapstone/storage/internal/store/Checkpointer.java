package dev.heapstone.storage.internal.store;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.index.Index;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.FolderLock;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.LoggerFactory;

/** Settles the log: writes the index's changed pages, and then a manifest that names them. */
final class Checkpointer {
  /** From this much log after the manifest, the background thread settles it. */
  private static final long TAIL_BYTES = 8 << 20;

  /** From this much, committers do, so that the work of a start stays bounded. */
  private static final long LONGEST_TAIL = 8 * TAIL_BYTES;

  private final Folder folder;
  private final FolderLock folderLock;
  private final Index index;
  private final LogWriter writer;
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicLong tail = new AtomicLong();
  private int manifestNumber;
  private long settled;
  private boolean closed;

  // The index's rebuilds as of the last checkpoint, and as of the last attempt at one.
  private int settledRebuilds;
  private volatile int attemptedRebuilds;

  Checkpointer(
      Folder folder, FolderLock folderLock, Manifest manifest, Index index, LogWriter writer) {
    this.folder = folder;
    this.folderLock = folderLock;
    this.index = index;
    this.writer = writer;
    manifestNumber = manifest.number();
    settled = manifest.settled().sequence();
  }

  void appended(long bytes) {
    tail.addAndGet(bytes);
  }

  void settleIfDue() {
    if (tail.get() >= TAIL_BYTES || index.rebuilds() > attemptedRebuilds) {
      settle();
    }
  }

  void settleIfOverdue() {
    if (tail.get() >= LONGEST_TAIL) {
      settle();
    }
  }

  /** No commit depends on this, so a failure is only logged. */
  void settle() {
    lock.lock();
    try {
      tail.set(0);
      attemptedRebuilds = index.rebuilds();
      boolean behind = index.state().sequence() > settled || attemptedRebuilds > settledRebuilds;
      if (behind && !closed && folder.disk().blown() == null) {
        write(false);
      }
    } catch (IOException | StorageException e) {
      LoggerFactory.getLogger(Checkpointer.class)
          .warn(
              "No checkpoint could be written in {}. The next start reads more of the log.",
              folder.path(),
              e);
    } finally {
      lock.unlock();
    }
  }

  void force(boolean afresh) {
    lock.lock();
    try {
      if (closed) {
        throw Faults.shutDown(folder.path());
      }
      tail.set(0);
      write(afresh);
    } catch (IOException e) {
      throw Faults.unwritable(folder.path(), e);
    } finally {
      lock.unlock();
    }
  }

  private void write(boolean afresh) throws IOException {
    try (Snapshot snapshot = index.snapshot()) {
      writer.flush();
      Manifest.Checkpoint checkpoint = snapshot.writeCheckpoint(afresh);
      new Manifest(folder.storageId(), ++manifestNumber, snapshot.state(), checkpoint)
          .write(folder, folderLock);
      settled = snapshot.state().sequence();
      settledRebuilds = snapshot.rebuilds();
    }
    index.deleteOldFiles();
  }

  /** Settles for the last time. */
  void close() {
    lock.lock();
    try {
      settle();
      closed = true;
    } finally {
      lock.unlock();
    }
  }
}
