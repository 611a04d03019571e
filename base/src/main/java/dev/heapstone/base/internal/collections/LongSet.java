package dev.heapstone.base.internal.collections;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.function.LongConsumer;

/**
 * A set of {@code long}s that takes about a bit for each where they lie close together. It is for
 * one thread at a time, even to read.
 */
public final class LongSet {
  private static final int PAGE_BITS = 9;

  private final LongMap<long[]> pages = new LongMap<>();

  // The highest values, if they count up, are in no page: a large store adds nothing but such a
  // run.
  private long runStart = Long.MIN_VALUE;
  private long runEnd = Long.MIN_VALUE;

  /** Returns whether the value is new. It must be below {@link Long#MAX_VALUE}. */
  public boolean add(long value) {
    if (value == runEnd) {
      runEnd++;
      return true;
    }
    return addApart(value);
  }

  private boolean addApart(long value) {
    if (value < runEnd) {
      return value < runStart && addToPage(value);
    }
    endRun();
    runStart = value;
    runEnd = value + 1;
    return true;
  }

  private void endRun() {
    while (runStart < runEnd) {
      addToPage(runStart++);
    }
  }

  private boolean addToPage(long value) {

    long[] page = pages.get(value >> PAGE_BITS);
    if (page == null) {
      page = new long[1 << (PAGE_BITS - 6)];
      pages.put(value >> PAGE_BITS, page);
    }
    long before = page[word(value)];
    page[word(value)] = before | (1L << value);
    return (before & (1L << value)) == 0;
  }

  public boolean contains(long value) {
    if (value >= runStart) {
      return value < runEnd;
    }
    long[] page = pages.get(value >> PAGE_BITS);
    return page != null && (page[word(value)] & (1L << value)) != 0;
  }

  public void remove(long value) {
    endRun();
    long[] page = pages.get(value >> PAGE_BITS);
    if (page != null) {
      page[word(value)] &= ~(1L << value);
    }
  }

  /** Lowest first. */
  public void forEach(LongConsumer action) {
    endRun();
    for (long number : pages.sortedKeys()) {
      BitSet.valueOf(requireNonNull(pages.get(number))).stream()
          .forEach(bit -> action.accept(number << PAGE_BITS | bit));
    }
  }

  public boolean containsAll(LongSet other) {
    endRun();
    other.endRun();
    for (long number : other.pages.sortedKeys()) {
      long[] theirs = requireNonNull(other.pages.get(number));
      long[] ours = pages.get(number);
      for (int word = 0; word < theirs.length; word++) {
        if ((theirs[word] & ~(ours == null ? 0 : ours[word])) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  private static int word(long value) {
    return ((int) value & ((1 << PAGE_BITS) - 1)) >> 6;
  }
}
