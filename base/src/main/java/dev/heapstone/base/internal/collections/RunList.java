package dev.heapstone.base.internal.collections;

import java.util.Arrays;
import java.util.Objects;

/**
 * A growing list of {@code long}s that is small where they repeat or count up, and quick to read in
 * order. Any number of threads may read it while none changes it.
 */
public final class RunList {
  private static final int[] NO_ENDS = {};
  private static final long[] NO_BASES = {};

  private final int step;

  // For each run but the last, the index after its last value, and what to add to a multiple of an
  // index.
  private int[] ends = NO_ENDS;
  private long[] bases = NO_BASES;
  private int runs;

  // The last run, which is the only one of most lists.
  private int lastStart;
  private long lastBase;
  private int size;

  /** The earlier run that was last read. Only a hint, so a race does no harm. */
  private int hint;

  /** A run is values that are each {@code step} above the one before. */
  public RunList(int step) {
    this.step = step;
  }

  public int size() {
    return size;
  }

  public void add(long value) {
    long base = value - (long) step * size;
    if (base != lastBase && size > 0) {
      endRun();
    }
    lastBase = base;
    size++;
  }

  /** Adds a run of so many values. */
  public void add(long first, int count) {
    if (count > 0) {
      add(first);
      size += count - 1;
    }
  }

  private void endRun() {
    if (runs == ends.length) {
      bases = Arrays.copyOf(bases, 2 * runs + 2);
      ends = Arrays.copyOf(ends, 2 * runs + 2);
    }
    bases[runs] = lastBase;
    ends[runs++] = size;
    lastStart = size;
  }

  public long get(int index) {
    return (Objects.checkIndex(index, size) >= lastStart ? lastBase : earlierBase(index))
        + (long) step * index;
  }

  private long earlierBase(int index) {
    int run = hint;
    if (run >= runs || index >= ends[run] || index < (run == 0 ? 0 : ends[run - 1])) {
      run = run + 1 < runs && index >= ends[run] && index < ends[run + 1] ? run + 1 : runOf(index);
      hint = run;
    }
    return bases[run];
  }

  /** How many values from an index on are in its run. */
  public int runFrom(int index) {
    return (Objects.checkIndex(index, size) >= lastStart ? size : ends[runOf(index)]) - index;
  }

  /** The first index of the run that an index is in. */
  public int runStart(int index) {
    if (Objects.checkIndex(index, size) >= lastStart) {
      return lastStart;
    }
    int run = runOf(index);
    return run == 0 ? 0 : ends[run - 1];
  }

  private int runOf(int index) {
    int found = Arrays.binarySearch(ends, 0, runs, index);
    return found >= 0 ? found + 1 : -found - 1;
  }

  public void truncate(int newSize) {
    if (Objects.checkIndex(newSize, size + 1) <= lastStart && runs > 0) {
      runs = newSize == 0 ? 0 : runOf(newSize - 1);
      lastBase = bases[runs];
      lastStart = runs == 0 ? 0 : ends[runs - 1];
    }
    size = newSize;
  }
}
