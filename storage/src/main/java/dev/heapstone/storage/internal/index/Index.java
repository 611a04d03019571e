package dev.heapstone.storage.internal.index;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Manifest;
import dev.heapstone.storage.internal.log.Placements;
import dev.heapstone.storage.internal.log.Replay;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * What is committed: the log's state, and the location of each id's latest record.
 *
 * <p>One lock guards the live table, all snapshots and the page cache. Pages are read and written
 * under it, but nothing is synced. If a page on disk fails its check, the table that wanted it is
 * rebuilt from the log, and the caller notices nothing but the wait.
 */
public final class Index implements Closeable {
  /** Superseded pages that an index file may hold beyond its live size. */
  private static final int SLACK = 16 << 10;

  private final Folder folder;
  private final PageCache cache;
  private final ReentrantLock lock = new ReentrantLock();
  private final NavigableMap<Integer, DataFile> files = new TreeMap<>();
  private long sequence;
  private long epoch;
  private int nextFile;
  private volatile long highestId;

  /** Null while it must be rebuilt. */
  private @Nullable PageTable table;

  private int openSnapshots;
  private volatile long checkpointBytes;
  private volatile boolean rebuilt;
  private boolean closed;

  private Index(Folder folder, PageCache cache, LogState state) {
    this.folder = folder;
    this.cache = cache;
    advance(state.sequence(), state.epoch(), state.files());
    nextFile = state.nextFile();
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
      index.load(manifest, recovered);
      return index;
    } catch (IOException | RuntimeException | Error e) {
      index.close();
      throw e;
    }
  }

  private void load(Manifest manifest, LogState recovered) throws IOException {
    PageTable loaded = readCheckpoint(manifest);
    if (loaded != null) {
      try {
        highestId = Replay.run(folder, manifest.settled(), recovered, loaded);
        table = loaded;
        return;
      } catch (IndexDamage e) {
        warnOfRebuild(e);
      }
    }
    table = new PageTable(cache);
    highestId =
        Math.max(
            manifest.settled().highestId(), Replay.run(folder, LogState.EMPTY, recovered, table));
    rebuilt = true;
  }

  private @Nullable PageTable readCheckpoint(Manifest manifest) {
    PageTable loaded = new PageTable(cache);
    Manifest.Checkpoint checkpoint = manifest.checkpoint();
    if (checkpoint == null) {
      return manifest.settled().sequence() == 0 ? loaded : null;
    }
    try {
      checkpointBytes = Directory.read(cache.open(checkpoint.file()), checkpoint, loaded);
      return loaded;
    } catch (NoSuchFileException e) {
      return null;
    } catch (IOException | StorageException | IndexDamage | MalformedException e) {
      warnOfRebuild(e);
      return null;
    }
  }

  public long highestId() {
    return highestId;
  }

  /** Whether the last checkpoint is unfit even for the commit that it was written at. */
  public boolean wasRebuilt() {
    return rebuilt;
  }

  public LogState state() {
    lock.lock();
    try {
      return new LogState(sequence, epoch, highestId, nextFile, List.copyOf(files.values()));
    } finally {
      lock.unlock();
    }
  }

  /** Sets the location of an id's record, or returns false if it has none. */
  public boolean locate(long id, Location location) {
    lock.lock();
    try {
      return table().locate(id, location);
    } catch (IndexDamage e) {
      return repair(e).locate(id, location);
    } finally {
      lock.unlock();
    }
  }

  public long[] idsBelowZero() {
    lock.lock();
    try {
      return table().idsBelowZero();
    } catch (IndexDamage e) {
      return repair(e).idsBelowZero();
    } finally {
      lock.unlock();
    }
  }

  /** Makes a group of commits visible, all at once. */
  public void apply(LogWriter.Appended appended) {
    lock.lock();
    try {
      PageTable changing = table;
      table = null;
      advance(appended.sequence(), appended.epoch(), appended.grown());
      for (Placements placements : appended.placements()) {
        highestId = Math.max(highestId, placements.highestId());
      }
      for (int i = 0; changing != null && i < appended.placements().size(); i++) {
        appended.placements().get(i).sendTo(changing);
      }
      table = changing;
    } catch (IndexDamage e) {
      // The commits are in the log, and whoever needs the table next finds them there.
      warnOfRebuild(e);
    } finally {
      lock.unlock();
    }
  }

  private void advance(long newSequence, long newEpoch, List<DataFile> grown) {
    sequence = newSequence;
    epoch = newEpoch;
    for (DataFile file : grown) {
      files.put(file.number(), file);
      nextFile = Math.max(nextFile, file.number() + 1);
    }
  }

  private interface Step<T> {
    T run() throws IOException;
  }

  private <T> T locked(Step<T> step) throws IOException {
    lock.lock();
    try {
      checkOpen();
      return step.run();
    } finally {
      lock.unlock();
    }
  }

  private PageTable table() {
    checkOpen();
    if (table == null) {
      table = rebuild(state());
      rebuilt = true;
    }
    return table;
  }

  private void checkOpen() {
    if (closed) {
      throw Faults.shutDown(folder.path());
    }
  }

  private PageTable repair(IndexDamage damage) {
    warnOfRebuild(damage);
    table = null;
    return table();
  }

  private PageTable rebuild(LogState state) {
    PageTable fresh = new PageTable(cache);
    try {
      Replay.run(folder, LogState.EMPTY, state, fresh);
    } catch (IOException | IndexDamage e) {
      throw new StorageException("Cannot rebuild the index in " + folder.path() + ": " + e, e);
    }
    return fresh;
  }

  private static void warnOfRebuild(Exception cause) {
    LoggerFactory.getLogger(Index.class)
        .warn("Rebuilding the index from the log: {}", cause.getMessage());
  }

  /** The index as it is now, unchanged by later commits. */
  public Snapshot snapshot() {
    lock.lock();
    try {
      return new Snapshot(state(), table().pages());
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
      if (openSnapshots == 0) {
        cache.deleteOldFiles();
      }
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      table = null;
      cache.close();
    } finally {
      lock.unlock();
    }
  }

  /**
   * The index as of one commit, for one thread. It shares its pages until a commit changes them.
   */
  public final class Snapshot implements AutoCloseable {
    private final LogState state;
    private final List<Page> pinned;
    private PageTable view = new PageTable(cache);
    private boolean released;

    private Snapshot(LogState state, List<Page> pages) {
      this.state = state;
      pinned = pages;
      for (Page page : pages) {
        view.add(page);
      }
      for (Page page : pages) {
        page.pins++;
      }
      openSnapshots++;
    }

    public LogState state() {
      return state;
    }

    public boolean locate(long id, Location location) {
      lock.lock();
      try {
        checkOpen();
        return view.locate(id, location);
      } catch (IndexDamage e) {
        repairView(e);
        return view.locate(id, location);
      } finally {
        lock.unlock();
      }
    }

    /**
     * Appends the pages that the index file lacks and a directory, and syncs. Once the file is
     * mostly superseded pages, a new one is started. One checkpoint may be written at a time.
     */
    public Manifest.Checkpoint writeCheckpoint() throws IOException {
      try {
        return write();
      } catch (IndexDamage e) {
        repairView(e);
        return write();
      }
    }

    private Manifest.Checkpoint write() throws IOException {
      PageFile file = locked(this::checkpointFile);
      Directory directory = new Directory();
      for (Page page : view.pages()) {
        // A page at a time, so that commits and loads get in between.
        directory.add(page.number, locked(() -> cache.placeIn(file, page)));
      }
      Manifest.Checkpoint checkpoint = locked(() -> directory.appendTo(file));
      checkpointBytes = directory.totalBytes();
      file.sync();
      return checkpoint;
    }

    private PageFile checkpointFile() throws IOException {
      rebuilt = false;
      PageFile file = cache.currentFile();
      return file.size() > 2 * checkpointBytes + SLACK ? cache.startFile() : file;
    }

    private void repairView(IndexDamage damage) {
      warnOfRebuild(damage);
      lock.lock();
      try {
        // The live table most likely has the same page.
        table = null;
        view = rebuild(state);
      } finally {
        lock.unlock();
      }
    }

    @Override
    public void close() {
      lock.lock();
      try {
        if (!released) {
          released = true;
          openSnapshots--;
          for (Page page : pinned) {
            page.pins--;
          }
        }
      } finally {
        lock.unlock();
      }
    }
  }
}
