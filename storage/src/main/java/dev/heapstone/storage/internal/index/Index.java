package dev.heapstone.storage.internal.index;

import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/**
 * What is committed: the log's state, and the location of each id's latest record.
 *
 * <p>One lock guards the live table, all snapshots and the page cache. Pages are read and written
 * under it, but nothing is synced.
 */
public final class Index implements Closeable {
  interface Step<T, E extends Exception> {
    T run() throws E;
  }

  private final Folder folder;
  private final PageCache cache;
  private final LogTip tip;
  private final MendingTable live;
  private final ReentrantLock lock = new ReentrantLock();
  private boolean closed;

  private Index(Folder folder, PageCache cache, LogState state) {
    this.folder = folder;
    this.cache = cache;
    tip = new LogTip(state);
    live = new MendingTable(folder, cache, tip);
  }

  /**
   * The index as of a recovered state: the manifest's checkpoint and the commits since.
   *
   * @param cachedPages how many pages of 12 KiB stay in memory
   */
  public static Index open(
      Folder folder, Manifest manifest, LogState recovered, boolean writable, int cachedPages)
      throws IOException {
    Index index = new Index(folder, new PageCache(folder, writable, cachedPages), recovered);
    try {
      index.live.load(manifest);
      return index;
    } catch (IOException | RuntimeException | Error e) {
      index.close();
      throw e;
    }
  }

  public long highestId() {
    return tip.highestId();
  }

  /** How often it was rebuilt. Each time, the checkpoints so far have proved unfit. */
  public int rebuilds() {
    return live.rebuilds();
  }

  public LogState state() {
    lock.lock();
    try {
      return tip.state();
    } finally {
      lock.unlock();
    }
  }

  /** Sets the location of an id's record, or returns false if it has none. */
  public boolean locate(long id, Location location) {
    return locate(live, id, location);
  }

  /** Sets a location for each id, with the address 0 if it has no record. */
  public void locateAll(long[] ids, List<Location> locations) {
    lock.lock();
    try {
      checkOpen();
      for (int i = 0; i < ids.length; i++) {
        if (!live.locate(ids[i], locations.get(i))) {
          locations.get(i).address = 0;
        }
      }
    } finally {
      lock.unlock();
    }
  }

  boolean locate(MendingTable table, long id, Location location) {
    lock.lock();
    try {
      checkOpen();
      return table.locate(id, location);
    } finally {
      lock.unlock();
    }
  }

  public long[] idsBelowZero() {
    return locked(live::idsBelowZero);
  }

  /** Makes a group of commits visible, all at once. */
  public void apply(LogWriter.Appended appended) {
    lock.lock();
    try {
      tip.advance(appended);
      live.put(appended.placements());
    } finally {
      lock.unlock();
    }
  }

  /** The index as it is now, unchanged by later commits. */
  public Snapshot snapshot() {
    return locked(() -> new Snapshot(this, cache, live, tip.state()));
  }

  /** A snapshot has found a damaged page, which the live table most likely has too. */
  void discard(MendingTable view, IndexDamage damage) {
    lock.lock();
    try {
      view.discard(damage);
      live.discard(damage);
    } finally {
      lock.unlock();
    }
  }

  void unpin(List<Page> pages) {
    lock.lock();
    try {
      cache.unpin(pages);
    } finally {
      lock.unlock();
    }
  }

  /**
   * After a checkpoint is in the manifest: deletes the older index files, unless they are in use.
   */
  public void deleteOldFiles() throws IOException {
    lock.lock();
    try {
      if (!cache.hasPins()) {
        // Pages that changed after the checkpoint's snapshot may have spilled there.
        live.leaveOldFiles();
        cache.deleteOldFiles();
      }
    } finally {
      lock.unlock();
    }
  }

  <T, E extends Exception> T locked(Step<T, E> step) throws E {
    lock.lock();
    try {
      checkOpen();
      return step.run();
    } finally {
      lock.unlock();
    }
  }

  private void checkOpen() {
    if (closed) {
      throw Faults.shutDown(folder.path());
    }
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      live.close();
      cache.close();
    } finally {
      lock.unlock();
    }
  }
}
