package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.records.Holdings;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.store.Tracer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One collection. It marks what the roots and the application's objects reach through stored
 * references, and frees the rest in one commit. It holds no lock between steps, and no snapshot.
 *
 * <p>It need not hear of commits. A record can only come to refer to an object in memory. That was
 * there at the census, or was loaded since and so was marked, or is new and has an id above the
 * census's. Every other reference has been there all along, and is found in whichever version of
 * its record is read.
 */
final class MarkAndSweep implements Chore.Round {
  private static final int PAGES_IN_A_STEP = 16;
  private static final int RECORDS_IN_A_STEP = 256;

  /** This many ids are put in the order of their records, so that a block is read once for all. */
  private static final int SORTED_AT_ONCE = 1 << 14;

  /** What looking at an id counts as, in bytes. */
  private static final int ID_COST = 4;

  private enum Phase {
    CENSUS,
    FROM_ROOT,
    FROM_MEMORY,
    SWEEP,
    FREE,
    DONE
  }

  private final FileStore store;
  private final Holdings holdings;
  private final Tracer tracer;
  private final Marks marks = new Marks();
  private final IdRanges garbage = new IdRanges();
  private Phase phase = Phase.CENSUS;
  private LongSet held = new LongSet();
  private long[] sorted = {};
  private int followed;
  private long[] pages = {};
  private int swept;

  /** What only the application's memory has kept. */
  final LongSet detached = new LongSet();

  boolean hasDetached;

  final long bytesAtStart;
  long freedBytes;

  MarkAndSweep(FileStore store, Holdings holdings) {
    this.store = store;
    this.holdings = holdings;
    tracer = new Tracer(store, store.index());
    bytesAtStart = store.index().liveBytes();
  }

  @Override
  public long step() {
    return switch (phase) {
      case CENSUS -> takeCensus();
      case FROM_ROOT, FROM_MEMORY -> mark();
      case SWEEP -> sweep();
      case FREE, DONE -> free();
    };
  }

  private long takeCensus() {
    holdings.watch(marks);
    Holdings.Census census = holdings.census();
    held = census.ids();
    marks.limitTo(census.highestId());
    for (Root root : Root.values()) {
      marks.keep(tracer.root(root));
    }
    phase = Phase.FROM_ROOT;
    return 0;
  }

  private long mark() {
    if (followed == sorted.length) {
      sorted = byAddress(marks.next(SORTED_AT_ONCE));
      followed = 0;
    }
    if (sorted.length > 0) {
      int first = followed;
      followed = Math.min(sorted.length, first + RECORDS_IN_A_STEP);
      return follow(Arrays.copyOfRange(sorted, first, followed));
    } else if (phase == Phase.FROM_ROOT) {
      held.forEach(this::keepHeld);
      phase = Phase.FROM_MEMORY;
    } else if (marks.seal()) {
      pages = store.index().pageNumbers();
      phase = Phase.SWEEP;
    }
    return 0;
  }

  private long[] byAddress(long[] ids) {
    if (ids.length == 1) {
      return ids;
    }
    List<Location> locations = Stream.generate(Location::new).limit(ids.length).toList();
    store.index().locateAll(ids, locations);
    return IntStream.range(0, ids.length)
        .boxed()
        .sorted(Comparator.comparingLong(i -> locations.get(i).address))
        .mapToLong(i -> ids[i])
        .toArray();
  }

  private void keepHeld(long id) {
    if (marks.isGarbage(id)) {
      marks.keep(id);
      detached.add(id);
      hasDetached = true;
    }
  }

  private long follow(long[] ids) {
    long bytes = 0;
    LongList referents = new LongList();
    tracer.expect(ids);
    for (long id : ids) {
      if (read(id, referents)) {
        bytes += tracer.length();
        marks.keepAll(referents);
        referents.truncate(0);
      } else if (!held.contains(id)) {
        marks.discard(id);
      }
    }
    return bytes;
  }

  private boolean read(long id, LongList referents) {
    try {
      return tracer.read(id, referents) != null;
    } catch (StorageException e) {
      throw new StorageException(
          "Nothing is collected while object "
              + id
              + " is reachable and cannot be read. "
              + e.getMessage(),
          e);
    }
  }

  private long sweep() {
    long bytes = 0;
    for (int end = Math.min(pages.length, swept + PAGES_IN_A_STEP); swept < end; swept++) {
      for (long id : store.index().idsIn(pages[swept])) {
        bytes += ID_COST;
        if (marks.isGarbage(id)) {
          garbage.add(id, id + 1);
        }
      }
    }
    if (swept == pages.length) {
      phase = garbage.isEmpty() ? Phase.DONE : Phase.FREE;
    }
    return bytes;
  }

  private long free() {
    // An id that was given out but is above all committed ones may be given out again after a
    // restart.
    freedBytes = store.appender().free(garbage, marks.garbage(store.highestId()));
    phase = Phase.DONE;
    return 0;
  }

  @Override
  public boolean isDone() {
    return phase == Phase.DONE;
  }

  boolean hasFreed() {
    return isDone() && !garbage.isEmpty();
  }

  @Override
  public void close() {
    holdings.watch(null);
  }
}
