package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogReader;
import dev.heapstone.storage.internal.log.RecordFinder;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One round of dissolving. It reads the live records of the files that were picked at its start,
 * commits copies of them, and hands each file that is left without a live record to the {@link
 * Disposal}.
 */
final class FileCheck implements Chore.Round {
  /** What is copied in one commit, and so about how long the application's commits can wait. */
  private static final int LARGEST_BATCH = 1 << 20;

  /** Below this, the index file is not worth writing again. */
  private static final int INDEX_WASTE = 2 << 10;

  private final FileStore store;
  private final Selection selection;
  private final Disposal disposal;
  private final boolean onRequest;
  private final int batchLimit;
  private final Deque<DataFile> waiting = new ArrayDeque<>();
  private boolean begun;
  private boolean done;
  private boolean hasCopied;

  /** In the first of the waiting files. */
  private long offset;

  // What is read and not yet committed, and the files that it completes.
  private RecordBatch copies = new RecordBatch();
  private LongList addresses = new LongList();
  private long copiedBytes;
  private final List<DataFile> read = new ArrayList<>();

  /** Damage keeps a file only if it hits a live record, and holds up no other file. */
  private final Map<Path, StorageException> damage = new HashMap<>();

  private @Nullable StorageException failure;

  FileCheck(FileStore store, Selection selection, Disposal disposal, boolean onRequest) {
    this.store = store;
    this.selection = selection;
    this.disposal = disposal;
    this.onRequest = onRequest;
    batchLimit = Math.min(LARGEST_BATCH, selection.largest);
  }

  @Override
  public long step() {
    if (!begun) {
      begin();
    } else if (copiedBytes >= batchLimit || (waiting.isEmpty() && !read.isEmpty())) {
      return commit();
    } else if (disposal.bytes() >= 8L * selection.largest + store.index().liveBytes() / 64) {
      disposal.run(false);
    } else if (!waiting.isEmpty()) {
      return readOn(waiting.getFirst());
    } else {
      end();
    }
    return 0;
  }

  private void begin() {
    begun = true;
    List<DataFile> picked = selection.pick(onRequest);
    if (!picked.isEmpty()) {
      store.appender().retire(picked);
    }
    for (DataFile file : picked) {
      // A head file may have grown since it was picked.
      DataFile retired = store.index().usage(file.number()).file();
      if (store.index().drop(file.number())) {
        disposal.add(retired);
      } else {
        waiting.add(retired);
      }
    }
    // On a full disk, this is what makes room for the copies.
    disposal.run(false);
  }

  private long readOn(DataFile file) {
    long start = offset;
    LogReader.Session session = store.reader().session(0);
    Path path = store.folder().file(file);
    try (RecordFinder finder =
        new RecordFinder(
            store.folder(), file, offset, (in, at, fault) -> damage.putIfAbsent(in, fault))) {
      while (copiedBytes < batchLimit
          && finder.offset() - start < LARGEST_BATCH
          && finder.hasBlock()) {
        finder.consume((id, address, extent) -> copyIfLive(id, address, session));
      }
      offset = finder.offset();
    } catch (IOException e) {
      throw Faults.unreadable(path, e);
    } catch (StorageException e) {
      damage.putIfAbsent(path, e);
      offset = file.length();
    }
    long bytes = offset - start;
    if (offset >= file.length() || (bytes < LARGEST_BATCH && copiedBytes < batchLimit)) {
      read.add(waiting.removeFirst());
      offset = 0;
    }
    return bytes;
  }

  private void copyIfLive(long id, long address, LogReader.Session session) {
    Location location = new Location();
    if (store.index().locate(id, location) && location.address == address) {
      ByteSource body = new ByteSource();
      session.read(id, location, body);
      copies.begin().writeBytes(body.array(), body.position(), body.remaining());
      copies.end(id);
      addresses.add(address);
      copiedBytes += Location.length(location.extent);
    }
  }

  private long commit() {
    long bytes = copiedBytes;
    store.appender().move(copies, addresses);
    hasCopied = true;
    copies = new RecordBatch();
    addresses = new LongList();
    copiedBytes = 0;
    for (DataFile file : read) {
      Path path = store.folder().file(file);
      if (store.index().drop(file.number())) {
        disposal.add(file);
      } else if (failure == null) {
        failure =
            damage.getOrDefault(
                path, Faults.damaged(path, 0, "it lacks records that the index names"));
      }
    }
    read.clear();
    return bytes;
  }

  private void end() {
    if (hasCopied) {
      selection.copied();
    }
    StorageException stuck = disposal.run(onRequest);
    failure = failure != null ? failure : stuck;
    if (onRequest) {
      store.checkpoint();
      if (store.index().waste() > INDEX_WASTE) {
        store.forceCheckpoint(true);
      }
    }
    if (failure != null) {
      throw failure;
    }
    done = true;
  }

  @Override
  public boolean isDone() {
    return done;
  }

  @Override
  public void close() {}
}
