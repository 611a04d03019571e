package dev.heapstone.storage.internal.index;

import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The index as of one commit, for one thread. It shares its pages until a commit changes them. */
public final class Snapshot implements Locator, AutoCloseable {
  private final Index index;
  private final PageCache cache;
  private final LogState state;
  private final List<Page> pinned;
  private final MendingTable view;
  private final int rebuilds;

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

  boolean has(int file) {
    return Collections.binarySearch(
            state.files(), new DataFile(file, 0, 0), Comparator.comparingInt(DataFile::number))
        >= 0;
  }

  public List<FileUse> usage() {
    return index.locked(() -> state.files().stream().map(view.usage()::of).toList());
  }

  @Override
  public boolean locate(long id, Location location) {
    return index.locate(view, id, location);
  }

  @Override
  public void locateAll(long[] ids, List<Location> locations) {
    index.locateAll(view, ids, locations);
  }

  @Override
  public long[] pageNumbers() {
    return index.locked(view::pageNumbers);
  }

  @Override
  public long[] idsIn(long page) {
    return index.locked(() -> view.idsIn(page));
  }

  /**
   * Appends the pages that the index file lacks and a directory, and syncs. One checkpoint may be
   * written at a time.
   *
   * @param afresh whether to start a new file even if the current one has little waste
   */
  public Manifest.Checkpoint writeCheckpoint(boolean afresh) throws IOException {
    for (boolean mended = false; ; mended = true) {
      try {
        return write(afresh);
      } catch (IndexDamage e) {
        if (mended) {
          throw new IOException(e.getMessage(), e);
        }
        index.discard(view, e);
      }
    }
  }

  private Manifest.Checkpoint write(boolean afresh) throws IOException {
    PageFile file = index.locked(afresh ? cache::startFile : cache::checkpointFile);
    Directory directory = new Directory(index.locked(view::usage));
    for (Page page : index.locked(view::pages)) {
      // A page at a time, so that commits and loads get in between.
      index.locked(
          () -> {
            directory.add(page, cache.placeIn(file, page));
            return page;
          });
    }
    Manifest.Checkpoint checkpoint = index.locked(() -> directory.appendTo(file));
    cache.checkpointed(directory.totalBytes());
    file.sync();
    return checkpoint;
  }

  @Override
  public void close() {
    index.release(this, pinned);
  }
}
