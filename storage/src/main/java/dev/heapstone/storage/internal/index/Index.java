package dev.heapstone.storage.internal.index;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What is committed: the log's state, and the location of each id's latest record.
 *
 * <p>One lock guards the live table, all snapshots and the page cache. Pages are read and written
 * under it, but nothing is synced.
 */
public final class Index implements Locator, Closeable {
  interface Step<T, E extends Exception> {
    T run() throws E;
  }

  private final Folder folder;
  private final PageCache cache;
  private final LogTip tip;
  private final MendingTable live;
  private final ReentrantLock lock = new ReentrantLock();
  private final ArrayList<Snapshot> snapshots = new ArrayList<>();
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
   * @param cachedPages the size of the page cache, in full pages of 12 KiB. Sparse ones take less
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

  /** The bytes of all live records. Needs no lock. */
  public long liveBytes() {
    return live.liveBytes();
  }

  /** By rising number. */
  public List<FileUse> usage() {
    return locked(() -> tip.state().files().stream().map(live.usage()::of).toList());
  }

  /** A file of the log, with its present length. */
  public FileUse usage(int file) {
    return locked(() -> live.usage().of(requireNonNull(tip.file(file))));
  }

  /**
   * Takes a file out of the log, unless it has a live record. No commit may be able to reach it. It
   * must stay on disk until a checkpoint from after this call is in the manifest, and it is {@link
   * #isPinned} no more.
   */
  public boolean drop(int file) {
    return locked(
        () -> {
          boolean isEmpty = usage(file).records() == 0;
          if (isEmpty) {
            tip.drop(file);
          }
          return isEmpty;
        });
  }

  /** Whether an open snapshot has a file. */
  public boolean isPinned(int file) {
    return locked(() -> snapshots.stream().anyMatch(snapshot -> snapshot.has(file)));
  }

  /** The bytes of the index file that the latest checkpoint does not need. */
  public long waste() {
    return locked(cache::waste);
  }

  @Override
  public boolean locate(long id, Location location) {
    return locate(live, id, location);
  }

  @Override
  public void locateAll(long[] ids, List<Location> locations) {
    locateAll(live, ids, locations);
  }

  void locateAll(MendingTable table, long[] ids, List<Location> locations) {
    lock.lock();
    try {
      checkOpen();
      for (int i = 0; i < ids.length; i++) {
        if (!table.locate(ids[i], locations.get(i))) {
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

  @Override
  public long[] pageNumbers() {
    return locked(live::pageNumbers);
  }

  @Override
  public long[] idsIn(long page) {
    return locked(() -> live.idsIn(page));
  }

  public long[] idsBelowZero() {
    LongList ids = new LongList();
    for (long page : pageNumbers()) {
      for (long id : page < 0 ? idsIn(page) : new long[0]) {
        ids.add(id);
      }
    }
    return ids.toArray();
  }

  /** Makes a group of commits visible, all at once, with the ids that they free. */
  public void apply(LogWriter.Appended appended, @Nullable IdRanges freed) {
    lock.lock();
    try {
      live.apply(appended, freed);
    } finally {
      lock.unlock();
    }
  }

  /** The index as it is now, unchanged by later commits. */
  public Snapshot snapshot() {
    return locked(
        () -> {
          // First, so that no failure leaves pages pinned by a snapshot that nobody can close.
          snapshots.ensureCapacity(snapshots.size() + 1);
          Snapshot snapshot = new Snapshot(this, cache, live, tip.state());
          snapshots.add(snapshot);
          return snapshot;
        });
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

  void release(Snapshot snapshot, List<Page> pages) {
    lock.lock();
    try {
      if (snapshots.remove(snapshot)) {
        cache.unpin(pages);
      }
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
      if (snapshots.isEmpty()) {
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
