package dev.heapstone.base.internal.collections;

import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import java.util.function.LongConsumer;

/**
 * A set of {@code long}s that takes about a bit for each where they lie close together, and at most
 * 72 bytes where they are scattered. It is for one thread at a time, even to read. A method that
 * runs out of memory leaves the set's content unchanged.
 */
public final class LongSet {
  private static final int WORD_BITS = 5;

  /** A bit for each value, in words of 32. */
  private final LongIntMap words = new LongIntMap();

  // The highest values, if they count up, are in no word: a large store adds nothing but such a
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
      return value < runStart && addToWord(value);
    }
    endRun();
    runStart = value;
    runEnd = value + 1;
    return true;
  }

  private void endRun() {
    while (runStart < runEnd) {
      long key = runStart >> WORD_BITS;
      int count = (int) Math.min(runEnd - runStart, Integer.SIZE - (runStart & (Integer.SIZE - 1)));
      words.put(key, words.get(key) | (-1 >>> (Integer.SIZE - count)) * bit(runStart));
      runStart += count;
    }
  }

  private boolean addToWord(long value) {
    int word = words.get(value >> WORD_BITS);
    if ((word & bit(value)) != 0) {
      return false;
    }
    words.put(value >> WORD_BITS, word | bit(value));
    return true;
  }

  public boolean contains(long value) {
    if (value >= runStart) {
      return value < runEnd;
    }
    return (words.get(value >> WORD_BITS) & bit(value)) != 0;
  }

  /** Allocates nothing if values are removed in the reverse order of their adding. */
  public void remove(long value) {
    if (!contains(value)) {
      return;
    }
    if (value >= runStart) {
      if (value == runEnd - 1) {
        runEnd--;
        return;
      }
      endRun();
    }
    words.put(value >> WORD_BITS, words.get(value >> WORD_BITS) & ~bit(value));
  }

  /** Lowest first. It may miss values that are added meanwhile. */
  public PrimitiveIterator.OfLong iterator() {
    endRun();
    PrimitiveIterator.OfLong keys = words.keys();
    return new PrimitiveIterator.OfLong() {
      private long key;
      private int bits;

      @Override
      public boolean hasNext() {
        while (bits == 0 && keys.hasNext()) {
          key = keys.nextLong();
          bits = words.get(key);
        }
        return bits != 0;
      }

      @Override
      public long nextLong() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        long value = key << WORD_BITS | Integer.numberOfTrailingZeros(bits);
        bits &= bits - 1;
        return value;
      }
    };
  }

  /** Lowest first. */
  public void forEach(LongConsumer action) {
    iterator().forEachRemaining(action);
  }

  public boolean containsAll(LongSet other) {
    endRun();
    other.endRun();
    for (PrimitiveIterator.OfLong keys = other.words.keys(); keys.hasNext(); ) {
      long key = keys.nextLong();
      if ((other.words.get(key) & ~words.get(key)) != 0) {
        return false;
      }
    }
    return true;
  }

  private static int bit(long value) {
    return 1 << (int) (value & (Integer.SIZE - 1));
  }
}
