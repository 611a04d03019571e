package dev.heapstone.base.internal.collections;

import java.util.Arrays;
import java.util.Objects;

/**
 * A growing list of {@code long}s that is small where they repeat or count up, and quick to read in
 * order. Any number of threads may read it while none changes it.
 */
public final class RunList {
  private final int step;

  // For each run, the index after its last value, and what to add to a multiple of an index.
  private int[] ends = new int[2];
  private long[] bases = new long[2];
  private int runs;
  private int size;

  /** The run that was last read. Only a hint, so a race does no harm. */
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
    if (runs == 0 || bases[runs - 1] != base) {
      if (runs == ends.length) {
        bases = Arrays.copyOf(bases, 2 * runs);
        ends = Arrays.copyOf(ends, 2 * runs);
      }
      bases[runs++] = base;
    }
    ends[runs - 1] = ++size;
  }

  public long get(int index) {
    int run = hint;
    if (run >= runs || index >= ends[run] || index < (run == 0 ? 0 : ends[run - 1])) {
      run = near(run, index);
      hint = run;
    }
    return bases[run] + (long) step * index;
  }

  /** How many values from an index on are in its run. */
  public int runFrom(int index) {
    return ends[runOf(index)] - index;
  }

  private int near(int run, int index) {
    if (run + 1 < runs && index >= ends[run] && index < ends[run + 1]) {
      return run + 1;
    }
    return runOf(index);
  }

  private int runOf(int index) {
    int found = Arrays.binarySearch(ends, 0, runs, Objects.checkIndex(index, size));
    return found >= 0 ? found + 1 : -found - 1;
  }

  public void truncate(int newSize) {
    runs = newSize == 0 ? 0 : runOf(newSize - 1) + 1;
    size = newSize;
    if (runs > 0) {
      ends[runs - 1] = newSize;
    }
  }
}
