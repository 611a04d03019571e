package dev.heapstone.persistence.collections;

import dev.heapstone.persistence.internal.segments.SegmentTree;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Goes through a range of a tree's rows, up or down, and fails fast. */
final class RowIterator<T extends @Nullable Object> implements Iterator<T> {
  /** What the iterator gives for a row. */
  interface Row<T extends @Nullable Object> {
    T at(SegmentTree tree, int index);
  }

  private final SegmentTree tree;
  private final Row<T> row;
  private final int step;
  private int next;
  private int left;
  private int last = -1;
  private int reshapings;

  RowIterator(SegmentTree tree, int start, int end, boolean descending, Row<T> row) {
    this.tree = tree;
    this.row = row;
    step = descending ? -1 : 1;
    next = descending ? end - 1 : start;
    left = end - start;
    reshapings = tree.reshapings();
  }

  @Override
  public boolean hasNext() {
    return left > 0;
  }

  @Override
  public T next() {
    checkShape();
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    T found = row.at(tree, next);
    last = next;
    next += step;
    left--;
    return found;
  }

  @Override
  public void remove() {
    if (last < 0) {
      throw new IllegalStateException("Call next() before each remove().");
    }
    checkShape();
    tree.remove(last);
    next -= step > 0 ? 1 : 0;
    last = -1;
    reshapings = tree.reshapings();
  }

  private void checkShape() {
    if (reshapings != tree.reshapings()) {
      throw new ConcurrentModificationException();
    }
  }
}
