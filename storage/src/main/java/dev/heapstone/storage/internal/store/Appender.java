package dev.heapstone.storage.internal.store;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.index.Index;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogReader;
import dev.heapstone.storage.internal.log.LogWriter;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** All that changes the log: the application's commits and housekeeping's, one group at a time. */
public final class Appender {
  private final Folder folder;
  private final Index index;
  private final LogReader reader;
  private final LogWriter writer;
  private final Checkpointer checkpointer;
  private final CommitQueue queue =
      new CommitQueue(
          new CommitQueue.Writer() {
            @Override
            public void write(List<RecordBatch> batches) {
              committed.addAndGet(Appender.this.write(batches, null));
            }

            @Override
            public void stop(Throwable cause) {
              Appender.this.stop(cause);
            }
          });

  private volatile boolean disagreesWithLog;
  private final AtomicLong committed = new AtomicLong();
  private final AtomicLong rewritten = new AtomicLong();

  Appender(
      Folder folder, Index index, LogReader reader, LogWriter writer, Checkpointer checkpointer) {
    this.folder = folder;
    this.index = index;
    this.reader = reader;
    this.writer = writer;
    this.checkpointer = checkpointer;
  }

  /** The bytes of the application's commits since the start. */
  public long committed() {
    return committed.get();
  }

  /** The bytes of housekeeping's commits since the start. */
  public long rewritten() {
    return rewritten.get();
  }

  void commit(Commit commit) {
    checkpointer.settleIfOverdue();
    if (!queue.commit(commit)) {
      throw Faults.shutDown(folder.path());
    }
  }

  /**
   * Commits copies of records, less those that are no longer at the address they were read from.
   */
  public void move(RecordBatch copies, LongList addresses) {
    alone(
        () -> {
          Location now = new Location();
          for (int record = 0; record < copies.size(); record++) {
            if (!index.locate(copies.id(record), now) || now.address != addresses.get(record)) {
              copies.drop(record);
            }
          }
          rewritten.addAndGet(write(List.of(copies), null));
        });
  }

  /**
   * Commits that entities are gone, and returns by how much that has cut the live bytes.
   *
   * @param garbage those that have a record
   * @param ever these and all that were freed before
   */
  public long free(IdRanges garbage, IdRanges ever) {
    RecordBatch batch = new RecordBatch();
    ByteSource ranges = ever.bytes();
    batch.begin().writeBytes(ranges.array(), 0, ranges.end());
    batch.end(IdRanges.FREED);
    AtomicLong freed = new AtomicLong();
    alone(
        () -> {
          long before = index.liveBytes();
          rewritten.addAndGet(write(List.of(batch), garbage));
          freed.set(before - index.liveBytes());
        });
    return freed.get();
  }

  public boolean isHead(DataFile file) {
    return writer.isHead(file);
  }

  /** No commit goes to these files once this has returned. */
  public void retire(List<DataFile> files) {
    alone(
        () -> {
          try {
            for (DataFile file : files) {
              writer.retire(file);
            }
          } catch (IOException e) {
            throw Faults.unwritable(folder.path(), e);
          }
        });
  }

  private void alone(Runnable task) {
    checkpointer.settleIfOverdue();
    if (!queue.runAlone(task)) {
      throw Faults.shutDown(folder.path());
    }
  }

  /** Memory no longer agrees with the log, and only a restart that loads anew mends that. */
  private void stop(Throwable cause) {
    disagreesWithLog = true;
    folder.disk().blow(cause);
  }

  boolean disagreesWithLog() {
    return disagreesWithLog;
  }

  private long write(List<RecordBatch> batches, @Nullable IdRanges freed) {
    Publication publication = new Publication(freed);
    LogWriter.Appended appended = append(batches);
    if (appended == null) {
      return 0;
    }
    try {
      publication.appended = appended;
      LowMemory.retry(publication);
      checkpointer.appended(appended.bytes());
      return appended.bytes();
    } catch (RuntimeException | Error e) {
      stop(e);
      throw e;
    }
  }

  /**
   * Makes commits readable. It is made before they are written, as the heap may be full by then.
   */
  private final class Publication implements Runnable {
    private final @Nullable IdRanges freed;
    LogWriter.@Nullable Appended appended;

    Publication(@Nullable IdRanges freed) {
      this.freed = freed;
    }

    @Override
    public void run() {
      reader.add(requireNonNull(appended).grown());
      index.apply(appended, freed);
    }
  }

  private LogWriter.@Nullable Appended append(List<RecordBatch> batches) {
    checkFuse();
    try {
      return writer.append(batches);
    } catch (IOException e) {
      throw new StorageException(
          "Cannot write to "
              + folder.path()
              + ": "
              + e
              + (folder.disk().blown() == null
                  ? ". The commit did not happen."
                  : ". Restart the storage: the commit is then either there in whole, or not at"
                      + " all."),
          e);
    }
  }

  void checkFuse() {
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

  /** Takes no more commits, and waits for those that it has. */
  void close() {
    queue.close();
  }
}
