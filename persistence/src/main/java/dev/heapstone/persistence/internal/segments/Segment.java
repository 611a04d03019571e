package dev.heapstone.persistence.internal.segments;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A node of a {@link SegmentTree}: rows in parallel columns. */
public abstract sealed class Segment {
  private static final Object[] NO_OBJECTS = {};
  private static final int[] NO_NUMBERS = {};

  /** A leaf of a list, which has only values. */
  public static final class Elements extends Segment {}

  /** A leaf of a map or a set. */
  public static final class Entries extends Segment {}

  /** A row's value is the {@code Lazy} of a segment, whose first key and hash the row repeats. */
  public static final class Branch extends Segment {}

  int size;
  @Nullable Object[] values = NO_OBJECTS;
  @Nullable Object[] keys = NO_OBJECTS;
  int[] hashes = NO_NUMBERS;

  /** How many elements each row of a branch leads to. */
  int[] counts = NO_NUMBERS;

  /** It can be changed while this is its tree's edition. */
  @Nullable Object edition;

  /** Whether its keys are known to be in the order that today's code gives them. */
  boolean isSorted = true;

  /** Copies of the columns that this kind has: of value, key, hash and count, the first so many. */
  public @Nullable Object[][] columns() {
    @Nullable Object[] copy = Arrays.copyOf(values, size);
    if (this instanceof Elements) {
      return new Object[][] {copy};
    }
    return isBranch()
        ? new Object[][] {copy, Arrays.copyOf(keys, size), boxed(hashes), boxed(counts)}
        : new Object[][] {copy, Arrays.copyOf(keys, size), boxed(hashes)};
  }

  /** Null stands for 0, as it is shorter. */
  private @Nullable Object[] boxed(int[] numbers) {
    @Nullable Object[] boxes = new Object[size];
    for (int row = 0; row < size; row++) {
      boxes[row] = numbers[row] == 0 ? null : Integer.valueOf(numbers[row]);
    }
    return boxes;
  }

  /** The inverse of {@link #columns}, for a new segment. */
  public void restore(@Nullable Object[][] columns) {
    values = columns[0];
    size = values.length;
    keys = columns.length > 1 ? columns[1] : NO_OBJECTS;
    hashes = columns.length > 2 ? unboxed(columns[2]) : NO_NUMBERS;
    counts = columns.length > 3 ? unboxed(columns[3]) : NO_NUMBERS;
    isSorted = false;
  }

  private static int[] unboxed(@Nullable Object[] boxes) {
    int[] numbers = new int[boxes.length];
    for (int row = 0; row < numbers.length; row++) {
      Object box = boxes[row];
      numbers[row] = box == null ? 0 : (Integer) box;
    }
    return numbers;
  }

  boolean isBranch() {
    return this instanceof Branch;
  }

  private boolean hasKeys() {
    return !(this instanceof Elements);
  }

  @SuppressWarnings("unchecked") // a branch has nothing else
  @Nullable Lazy<Segment> child(int row) {
    return (Lazy<Segment>) values[row];
  }

  /** Loads a segment, which must have so many elements in or below it. */
  static Segment open(@Nullable Lazy<Segment> lazy, int count) {
    boolean wasLoaded = Lazy.isLoaded(lazy);
    Segment segment = Lazy.get(lazy);
    if (segment == null || (!wasLoaded && segment.total() != count)) {
      throw new PersistenceException(
          "A segment of this lazy collection should have "
              + count
              + " elements, but "
              + (segment == null ? "is missing" : "has " + segment.total())
              + ". Its table was edited, or a salvage has lost it.");
    }
    return segment;
  }

  /**
   * The same for a segment of a map or a set, but a leaf that is not in memory comes as a copy
   * without its values.
   */
  static Segment openKeys(@Nullable Lazy<Segment> lazy, int count) {
    @Nullable Object[][] columns =
        lazy instanceof LazyReference<?> stored ? stored.loadColumns("value") : null;
    if (columns != null && columns.length >= 3) {
      Segment copy = columns.length > 3 ? new Branch() : new Entries();
      copy.restore(columns);
      if (copy.total() == count) {
        return copy;
      }
    }
    return open(lazy, count);
  }

  /** The number of elements in or below this. */
  int total() {
    return isBranch() ? totalBefore(size) : size;
  }

  int totalBefore(int row) {
    int total = 0;
    for (int i = 0; i < row; i++) {
      total += counts[i];
    }
    return total;
  }

  /** The row of a branch that leads to an index, or the last one. */
  int rowOf(int index) {
    int row = 0;
    for (int left = index; row < size - 1 && left >= counts[row]; row++) {
      left -= counts[row];
    }
    return row;
  }

  /** A new segment of the same kind with the rows from this one on. */
  Segment copyFrom(int row) {
    Segment copy = isBranch() ? new Branch() : hasKeys() ? new Entries() : new Elements();
    copy.append(this, row);
    return copy;
  }

  void append(Segment other, int from) {
    int count = other.size - from;
    reserve(size + count);
    if (count > 0) {
      other.copyRows(from, this, size, count);
    }
    size += count;
    isSorted &= other.isSorted;
  }

  // A failure must not leave a row half moved. So these three allocate first, and call no method
  // after copyRows, in case the stack is full.

  void insert(int row, int hash, @Nullable Object key, @Nullable Object value) {
    reserve(size + 1);
    copyRows(row, this, row + 1, size - row);
    values[row] = value;
    if (keys.length > 0) {
      keys[row] = key;
      hashes[row] = hash;
    }
    size++;
  }

  /** For a leaf of a list. */
  void insertAll(int row, @Nullable Object[] added) {
    reserve(size + added.length);
    System.arraycopy(values, row, values, row + added.length, size - row);
    System.arraycopy(added, 0, values, row, added.length);
    size += added.length;
  }

  void remove(int row) {
    copyRows(row + 1, this, row, size - row - 1);
    values[--size] = null;
    if (keys.length > 0) {
      keys[size] = null;
    }
  }

  void truncate(int newSize) {
    Arrays.fill(values, newSize, size, null);
    if (hasKeys()) {
      Arrays.fill(keys, newSize, size, null);
    }
    size = newSize;
  }

  private void copyRows(int from, Segment target, int to, int count) {
    System.arraycopy(values, from, target.values, to, count);
    if (keys.length > 0) {
      System.arraycopy(keys, from, target.keys, to, count);
      System.arraycopy(hashes, from, target.hashes, to, count);
    }
    if (counts.length > 0) {
      System.arraycopy(counts, from, target.counts, to, count);
    }
  }

  private void reserve(int rows) {
    if (rows > values.length) {
      int capacity = rows + rows / 4 + 4;
      counts = isBranch() ? Arrays.copyOf(counts, capacity) : counts;
      hashes = hasKeys() ? Arrays.copyOf(hashes, capacity) : hashes;
      keys = hasKeys() ? Arrays.copyOf(keys, capacity) : keys;
      // Last, as it stands for all if memory runs out.
      values = Arrays.copyOf(values, capacity);
    }
  }
}
