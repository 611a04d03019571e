package dev.heapstone.storage.internal.index;

import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.IOException;
import java.util.List;

/** The index as of one commit, for one thread. It shares its pages until a commit changes them. */
public final class Snapshot implements AutoCloseable {
  private final Index index;
  private final PageCache cache;
  private final LogState state;
  private final List<Page> pinned;
  private final MendingTable view;
  private final int rebuilds;
  private boolean released;

  /** Under the index's lock. */
  Snapshot(Index index, PageCache cache, MendingTable live, LogState state) {
    this.index = index;
    this.cache = cache;
    this.state = state;
    pinned = live.pages();
    view = live.view(state, pinned);
    rebuilds = live.rebuilds();
    cache.pin(pinned);
  }

  public LogState state() {
    return state;
  }

  /** {@link Index#rebuilds} when this was taken. */
  public int rebuilds() {
    return rebuilds;
  }

  public boolean locate(long id, Location location) {
    return index.locate(view, id, location);
  }

  /**
   * Appends the pages that the index file lacks and a directory, and syncs. One checkpoint may be
   * written at a time.
   */
  public Manifest.Checkpoint writeCheckpoint() throws IOException {
    for (boolean mended = false; ; mended = true) {
      try {
        return write();
      } catch (IndexDamage e) {
        if (mended) {
          throw new IOException(e.getMessage(), e);
        }
        index.discard(view, e);
      }
    }
  }

  private Manifest.Checkpoint write() throws IOException {
    PageFile file = index.locked(cache::checkpointFile);
    Directory directory = new Directory();
    for (Page page : index.locked(view::pages)) {
      // A page at a time, so that commits and loads get in between.
      directory.add(page.number, index.locked(() -> cache.placeIn(file, page)));
    }
    Manifest.Checkpoint checkpoint = index.locked(() -> directory.appendTo(file));
    cache.checkpointed(directory.totalBytes());
    file.sync();
    return checkpoint;
  }

  @Override
  public void close() {
    if (!released) {
      released = true;
      index.unpin(pinned);
    }
  }
}
