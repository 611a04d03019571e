package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.records.Holdings;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.log.IdRanges;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;

/**
 * The entities that one collection keeps, and those of them whose references it has yet to follow.
 * It takes a few bits for each where ids are dense, and hands out neighbours together, as their
 * records mostly are.
 */
final class Marks implements Holdings.Keeper {
  private final LongSet kept = new LongSet();

  /** The ids that are being handed out, lowest first. */
  private PrimitiveIterator.OfLong current = new LongSet().iterator();

  /** The ids that were kept since, and are handed out next; null if there are none. */
  private @Nullable LongSet waiting;

  /** Whether a thread ran out of heap or stack while it kept an id, so that marks are missing. */
  private boolean incomplete;

  private long highestId = Long.MAX_VALUE;
  private boolean sealed;

  /** Higher ids are kept without a mark. */
  synchronized void limitTo(long id) {
    highestId = id;
  }

  @Override
  public synchronized boolean keep(long id) {
    if (sealed) {
      return !isGarbage(id);
    }
    try {
      if (id > 0 && id <= highestId && kept.add(id)) {
        waiting = waiting == null ? new LongSet() : waiting;
        waiting.add(id);
      }
    } catch (Error e) {
      incomplete = true;
      throw e;
    }
    return true;
  }

  synchronized void keepAll(LongList ids) {
    for (int i = 0; i < ids.size(); i++) {
      keep(ids.get(i));
    }
  }

  /** An id that was kept has no record, and never will have. */
  synchronized void discard(long id) {
    kept.remove(id);
  }

  /** The next ids to follow, at most as many as are wanted; none if all have been. */
  synchronized long[] next(int wanted) {
    LongList ids = new LongList();
    if (!current.hasNext() && waiting != null) {
      current = waiting.iterator();
      waiting = null;
    }
    while (ids.size() < wanted && current.hasNext()) {
      ids.add(current.nextLong());
    }
    return ids.toArray();
  }

  /** Makes the marks final, unless an id waits to be followed. */
  synchronized boolean seal() {
    if (incomplete) {
      throw new StorageException(
          "This collection frees nothing, as memory ran out while objects were being marked."
              + " The next one starts afresh.");
    }
    sealed = waiting == null && !current.hasNext();
    return sealed;
  }

  synchronized boolean isGarbage(long id) {
    return id > 0 && id <= highestId && !kept.contains(id);
  }

  /** All ids up to a limit that are not kept. The marks must be final. */
  synchronized IdRanges garbage(long limit) {
    long end = Math.min(limit, highestId) + 1;
    IdRanges garbage = new IdRanges();
    long[] from = {1};
    kept.forEach(
        id -> {
          garbage.add(from[0], Math.min(id, end));
          from[0] = id + 1;
        });
    garbage.add(from[0], end);
    return garbage;
  }
}
