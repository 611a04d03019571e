package dev.heapstone.base.internal.collections;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.function.LongConsumer;

/** A set of {@code long}s that takes about a bit for each where they lie close together. */
public final class LongSet {
  private static final int PAGE_BITS = 9;

  private final LongMap<long[]> pages = new LongMap<>();

  /** Returns whether the value is new. */
  public boolean add(long value) {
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
    long[] page = pages.get(value >> PAGE_BITS);
    return page != null && (page[word(value)] & (1L << value)) != 0;
  }

  public void remove(long value) {
    long[] page = pages.get(value >> PAGE_BITS);
    if (page != null) {
      page[word(value)] &= ~(1L << value);
    }
  }

  /** Lowest first. */
  public void forEach(LongConsumer action) {
    for (long number : pages.sortedKeys()) {
      BitSet.valueOf(requireNonNull(pages.get(number))).stream()
          .forEach(bit -> action.accept(number << PAGE_BITS | bit));
    }
  }

  public boolean containsAll(LongSet other) {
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
