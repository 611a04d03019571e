package dev.heapstone.storage.internal.index;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.Manifest;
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
    table();
  }

  private @Nullable PageTable readCheckpoint(Manifest manifest) {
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
    } catch (IOException | StorageException | IndexDamage | MalformedException e) {
      discard(e);
      return null;
    }
  }

  /** A table that shares these pages, which must be those of the state. */
  MendingTable view(LogState state, List<Page> pages) {
    MendingTable view = new MendingTable(folder, cache, new LogTip(state));
    view.table = new PageTable(cache);
    for (Page page : pages) {
      view.table.add(page);
    }
    return view;
  }

  /** Needs no lock. */
  int rebuilds() {
    return rebuilds;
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

  long[] idsBelowZero() {
    try {
      return table().idsBelowZero();
    } catch (IndexDamage e) {
      return askAgain(e, PageTable::idsBelowZero);
    }
  }

  /** The commits must be in the tip: after a failure, the next rebuild finds them in the log. */
  void put(List<Placements> commits) {
    PageTable changing = table;
    table = null;
    try {
      for (int i = 0; changing != null && i < commits.size(); i++) {
        commits.get(i).sendTo(changing);
      }
      table = changing;
    } catch (IndexDamage e) {
      discard(e);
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
    }
    return table;
  }

  private PageTable replay(LogState from, PageTable target) throws IOException {
    tip.raiseHighestId(Replay.run(folder, from, tip.state(), target));
    return target;
  }

  private StorageException cannotRebuild(Exception cause) {
    return new StorageException(
        "Cannot rebuild the index in " + folder.path() + ": " + cause, cause);
  }
}
