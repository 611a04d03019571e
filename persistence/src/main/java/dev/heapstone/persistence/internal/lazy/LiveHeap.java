package dev.heapstone.persistence.internal.lazy;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how much of the heap is live.
 *
 * <p>What the heap holds at any moment is mostly garbage, so that says little. The estimate is what
 * the last garbage collection has left, and what the storages have loaded or stored since. The
 * second part matters most with a concurrent collector, as loads can fill the heap before its next
 * cycle ends.
 *
 * <p>Only a full collection leaves no garbage. After any other, a rise is believed if the storages'
 * own loads explain it, or if it lasts for several collections.
 */
final class LiveHeap {
  static final LiveHeap JVM = new LiveHeap();

  private static final int LASTING_COLLECTIONS = 3;
  private static final long ROOM_FOR_JMX = 4 << 20;

  /** Objects seldom take more heap than this many times their {@link HeapGrowth}. */
  private static final int MOST_GROWTH = 4;

  /**
   * G1 lets garbage fill the old generation up to about 90% of the heap before it collects that.
   */
  private static final double OLD_GARBAGE_SHARE = 0.1;

  /**
   * @param collections how many collections were noticed so far
   * @param grown the bytes that the storages have loaded or stored so far
   * @param hidesPadding see {@link GarbageCollections#hidesPadding}
   */
  record Estimate(long bytes, long collections, long grown, boolean hidesPadding) {}

  private @Nullable GarbageCollections source;
  private boolean hasAskedJvm;
  private long collections;
  private long grown;

  // The live bytes at the last collection, and the growth up to then.
  private long live;
  private long grownAtCollection;

  /** The growth up to the last estimate, and so before any collection that is not noticed yet. */
  private long grownAtEstimate;

  /** What the latest collections have left. */
  private final long[] left = new long[LASTING_COLLECTIONS];

  /** See {@link GarbageCollections#usableShare}. */
  synchronized double usableShare() {
    return source == null ? 1 : source.usableShare();
  }

  synchronized void grew(long bytes) {
    grown += bytes;
  }

  /**
   * @param harmless until more bytes than this are in use, there is no closer look. An application
   *     with a roomy heap then never pays for setting up JMX
   */
  synchronized Estimate estimate(long harmless) {
    long used = Heap.usedBytes();
    if (!hasAskedJvm && used > harmless) {
      chooseSource(used, harmless);
    }
    if (source != null) {
      takeResults(source);
    }
    grownAtEstimate = grown;
    return new Estimate(
        Math.min(live + grown - grownAtCollection, used),
        collections,
        grown,
        source != null && source.hidesPadding());
  }

  /** Classes of JMX that run out of heap while they are set up are lost to the application too. */
  private void chooseSource(long used, long harmless) {
    hasAskedJvm = Runtime.getRuntime().maxMemory() - used > ROOM_FOR_JMX;
    if (source == null) {
      source = GarbageCollections.guessed();
    }
    if (hasAskedJvm) {
      try {
        GarbageCollections reported = GarbageCollections.reported();
        // These may be long past, so they do not tell what has become of the loads since.
        reported.newResults().forEach(this::take);
        live = Math.max(live, Math.min(grown, harmless));
        source = reported;
      } catch (RuntimeException | Error e) {
        // This runtime has no JMX, or setting it up has failed.
      }
    }
  }

  private void takeResults(GarbageCollections from) {
    try {
      from.newResults().forEach(this::take);
    } catch (OutOfMemoryError | StackOverflowError e) {
      throw e;
    } catch (RuntimeException | Error e) {
      source = GarbageCollections.guessed();
    }
  }

  private void take(GarbageCollections.Result result) {
    left[(int) (collections++ % left.length)] = result.bytesLeft();
    if (result.kind() == GarbageCollections.Kind.FULL) {
      Arrays.fill(left, result.bytesLeft());
      live = result.bytesLeft();
    } else {
      long lasting = LongStream.of(left).min().orElseThrow();
      if (result.kind() == GarbageCollections.Kind.YOUNG) {
        lasting -= (long) (OLD_GARBAGE_SHARE * Runtime.getRuntime().maxMemory());
      }
      long explained = live + MOST_GROWTH * (grown - grownAtCollection);
      live = Math.min(result.bytesLeft(), Math.max(lasting, explained));
    }
    grownAtCollection = grownAtEstimate;
  }
}
