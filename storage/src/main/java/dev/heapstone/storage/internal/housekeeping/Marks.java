package dev.heapstone.storage.internal.housekeeping;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.records.Holdings;
import dev.heapstone.storage.internal.log.IdRanges;
import java.util.BitSet;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The entities that one collection keeps, and those of them whose references it has yet to follow.
 * It takes two bits an entity, and hands out neighbours together, as their records mostly are.
 */
final class Marks implements Holdings.Keeper {
  private static final int GROUP_BITS = 9;

  private final LongSet kept = new LongSet();
  private final NavigableMap<Long, BitSet> waiting = new TreeMap<>();
  private long group;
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
    if (id > 0 && id <= highestId && kept.add(id)) {
      waiting
          .computeIfAbsent(id >> GROUP_BITS, key -> new BitSet())
          .set((int) id & ((1 << GROUP_BITS) - 1));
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

  /** The next ids to follow, about as many as are wanted; none if all have been. */
  synchronized long[] next(int wanted) {
    LongList ids = new LongList();
    while (ids.size() < wanted && !waiting.isEmpty()) {
      Long above = waiting.ceilingKey(group);
      group = above != null ? above : waiting.firstKey();
      BitSet bits = requireNonNull(waiting.remove(group));
      for (int bit = bits.nextSetBit(0); bit >= 0; bit = bits.nextSetBit(bit + 1)) {
        ids.add(group << GROUP_BITS | bit);
      }
    }
    return ids.toArray();
  }

  /** Makes the marks final, unless an id waits to be followed. */
  synchronized boolean seal() {
    sealed = waiting.isEmpty();
    return sealed;
  }

  synchronized boolean isGarbage(long id) {
    return id > 0 && id <= highestId && !kept.contains(id);
  }

  /** All ids up to a limit that are not kept. The marks must be final. */
  IdRanges garbage(long limit) {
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
