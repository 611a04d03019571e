package dev.heapstone.storage.internal.index;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.NoDescriptorException;
import dev.heapstone.storage.internal.log.DamageListener;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogReader;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Manifest;
import dev.heapstone.storage.internal.log.Placement;
import dev.heapstone.storage.internal.log.Placements;
import dev.heapstone.storage.internal.log.Replay;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A page table that is rebuilt from the log when one of its pages fails its check, so that the
 * caller notices nothing but the wait.
 */
final class MendingTable {
  private final Folder folder;
  private final PageCache cache;
  private final LogTip tip;

  /** Null while it must be rebuilt. */
  private @Nullable PageTable table;

  private volatile int rebuilds;
  private volatile long liveBytes;

  MendingTable(Folder folder, PageCache cache, LogTip tip) {
    this.folder = folder;
    this.cache = cache;
    this.tip = tip;
  }

  /** Takes the manifest's checkpoint and the commits since, or else the whole log. */
  void load(Manifest manifest) throws IOException {
    PageTable loaded = readCheckpoint(manifest);
    try {
      if (loaded != null) {
        table = replay(manifest.settled(), loaded);
      }
    } catch (IndexDamage e) {
      discard(e);
    }
    liveBytes = usage().bytes();
  }

  private @Nullable PageTable readCheckpoint(Manifest manifest) throws NoDescriptorException {
    PageTable loaded = new PageTable(cache);
    Manifest.Checkpoint checkpoint = manifest.checkpoint();
    if (checkpoint == null) {
      return manifest.settled().sequence() == 0 ? loaded : null;
    }
    try {
      cache.checkpointed(Directory.read(cache.open(checkpoint.file()), checkpoint, loaded));
      return loaded;
    } catch (NoSuchFileException e) {
      return null;
    } catch (NoDescriptorException e) {
      throw e;
    } catch (IOException | StorageException | IndexDamage | MalformedException e) {
      discard(e);
      return null;
    }
  }

  /** A table that shares these pages, which must be those of the state. */
  MendingTable view(LogState state, List<Page> pages) {
    MendingTable view = new MendingTable(folder, cache, new LogTip(state));
    view.table = new PageTable(cache);
    view.table.usage.addAll(usage());
    for (Page page : pages) {
      view.table.add(page);
    }
    return view;
  }

  /** Needs no lock. */
  int rebuilds() {
    return rebuilds;
  }

  /** Needs no lock. */
  long liveBytes() {
    return liveBytes;
  }

  Usage usage() {
    return table().usage;
  }

  long[] pageNumbers() {
    return table().pageNumbers();
  }

  List<Page> pages() {
    return table().pages();
  }

  boolean locate(long id, Location location) {
    try {
      return table().locate(id, location);
    } catch (IndexDamage e) {
      return askAgain(e, fresh -> fresh.locate(id, location));
    }
  }

  long[] idsIn(long page) {
    try {
      return table().idsIn(page);
    } catch (IndexDamage e) {
      return askAgain(e, fresh -> fresh.idsIn(page));
    }
  }

  /**
   * Adds commits to the tip and to the table. It outlasts a heap that is full for a moment. After
   * any other failure the table is gone, and the next rebuild finds them in the log.
   */
  void apply(LogWriter.Appended appended, @Nullable IdRanges freed) {
    Update update = new Update(table, appended, freed);
    table = null;
    try {
      LowMemory.retry(update);
    } catch (IndexDamage e) {
      discard(e);
    }
  }

  /** Running it again puts the same locations in again, which changes nothing. */
  private final class Update implements Runnable {
    private final @Nullable PageTable changing;
    private final LogWriter.Appended appended;
    private final @Nullable IdRanges freed;

    Update(@Nullable PageTable changing, LogWriter.Appended appended, @Nullable IdRanges freed) {
      this.changing = changing;
      this.appended = appended;
      this.freed = freed;
    }

    @Override
    public void run() {
      tip.advance(appended);
      if (changing != null) {
        for (Placements commit : appended.placements()) {
          commit.sendTo(changing);
        }
        if (freed != null) {
          changing.free(freed.bytes());
        }
        liveBytes = changing.usage.bytes();
        table = changing;
      }
    }
  }

  /** Copies the pages that only an older index file has to the current one. */
  void leaveOldFiles() throws IOException {
    try {
      for (Page page : table == null ? List.<Page>of() : table.pages()) {
        if (page.place != null) {
          cache.placeIn(cache.currentFile(), page);
        }
      }
    } catch (IndexDamage e) {
      discard(e);
    }
  }

  void discard(Exception cause) {
    LoggerFactory.getLogger(Index.class)
        .warn("Rebuilding the index from the log: {}", cause.getMessage());
    table = null;
  }

  /** Lets go of the pages. */
  void close() {
    table = null;
  }

  private <T> T askAgain(IndexDamage damage, Function<PageTable, T> question) {
    discard(damage);
    try {
      return question.apply(table());
    } catch (IndexDamage e) {
      throw cannotRebuild(e);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // written under the index's lock
  private PageTable table() {
    if (table == null) {
      try {
        table = replay(LogState.EMPTY, new PageTable(cache));
      } catch (IOException | IndexDamage e) {
        throw cannotRebuild(e);
      }
      rebuilds++;
      liveBytes = table.usage.bytes();
    }
    return table;
  }

  private PageTable replay(LogState from, PageTable target) throws IOException {
    LogState to = tip.state();
    Location freed = new Location();
    Placement placement =
        (id, address, extent) -> {
          target.put(id, address, extent);
          if (id == IdRanges.FREED) {
            freed.address = address;
            freed.extent = extent;
          }
        };
    tip.raiseHighestId(Replay.run(folder, from, to, placement, DamageListener.STRICT));
    if (freed.address != 0) {
      free(freed, to, target);
    }
    return target;
  }

  /** No id is used again, so it does not matter that this comes after later commits. */
  private void free(Location record, LogState state, PageTable target) {
    try (LogReader reader = new LogReader(folder)) {
      reader.add(state.files());
      ByteSource ranges = new ByteSource();
      reader.session(0).read(IdRanges.FREED, record, ranges);
      try {
        target.free(ranges);
      } catch (MalformedException e) {
        throw reader.damaged(record.address, 0, String.valueOf(e.getMessage()));
      }
    }
  }

  private StorageException cannotRebuild(Exception cause) {
    return new StorageException(
        "Cannot rebuild the index in " + folder.path() + ": " + cause, cause);
  }
}
