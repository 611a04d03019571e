package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.collections.LongMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What to make of the blocks found after the settled commit.
 *
 * @param keep the end of the longest unbroken run of whole commits
 * @param promised the last commit that any block knew to be durable
 */
record Verdict(long keep, long promised) {
  /**
   * An intact block.
   *
   * @param usable false if its file's header is torn, so that it only bears witness
   */
  record Found(Block block, int channel, boolean usable) {}

  /** A crash can only break what was not durable. */
  boolean isDamage() {
    return keep < promised;
  }

  /** Each channel's blocks must be in the order of their files. */
  static Verdict of(long settled, List<Found> found) {
    long promised = settled;
    LongMap<List<Found>> commits = new LongMap<>();
    for (Found next : found) {
      promised = Math.max(promised, next.block().durable());
      List<Found> commit = commits.get(next.block().sequence());
      if (commit == null) {
        commit = new ArrayList<>(1);
        commits.put(next.block().sequence(), commit);
      }
      commit.add(next);
    }
    long keep = settled;
    while (isWhole(commits.get(keep + 1))) {
      keep++;
    }
    return new Verdict(keep, promised);
  }

  private static boolean isWhole(@Nullable List<Found> commit) {
    if (commit == null) {
      return false;
    }
    Block first = commit.get(0).block();
    Map<Integer, Integer> parts = new HashMap<>();
    int ended = 0;
    for (Found found : commit) {
      Block block = found.block();
      int expected = parts.getOrDefault(found.channel(), 0);
      if (!found.usable() || block.part() != expected || block.epoch() != first.epoch()) {
        return false;
      }
      parts.put(found.channel(), block.last() ? -1 : expected + 1);
      ended += block.last() ? 1 : 0;
    }
    return ended == first.shares() && parts.size() == ended;
  }
}
