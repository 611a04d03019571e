package dev.heapstone.persistence.collections;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.segments.HashTree;
import dev.heapstone.persistence.internal.segments.SegmentTree;
import java.util.AbstractSet;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A set whose members are loaded and unloaded in segments. It permits null, and has no order.
 *
 * <p>Values, enums, records, collections and objects without a {@code hashCode} of their own are
 * found by loading one segment. If keys have their own, then after each start the first look-up
 * that finds nothing reads all keys, to see whether it still gives what it did.
 *
 * <p>Store the set after a change: that writes only the changed segments. A call that needs a
 * segment can fail as {@link Lazy#get} does. Threads may read and store it together while none
 * changes it.
 *
 * @param <E> the members' type
 */
public final class LazyHashSet<E extends @Nullable Object> extends AbstractSet<E> {
  /** A store may replace it, so a reader asks for it once. */
  @SuppressWarnings("FieldCanBeFinal")
  private volatile HashTree tree;

  /** An empty set with segments of 1,000. */
  public LazyHashSet() {
    this(Segments.DEFAULT_SIZE);
  }

  /** An empty set that keeps 64 segments loaded. */
  public LazyHashSet(int maxSegmentSize) {
    this(maxSegmentSize, Segments.DEFAULT_UNLOADER);
  }

  /**
   * An empty set. Both settings are stored with it.
   *
   * @throws IllegalArgumentException unless the size is from 1 to 100 million
   */
  public LazyHashSet(int maxSegmentSize, LazySegmentUnloader unloader) {
    tree = new HashTree(maxSegmentSize, Segments.residents(unloader));
  }

  /** The number of segments that hold the content. This loads nothing. */
  public int getSegmentCount() {
    return tree.segmentCount();
  }

  /** The most that one segment holds. */
  public int getMaxSegmentSize() {
    return tree.maxSegmentSize();
  }

  @Override
  public int size() {
    return tree.size();
  }

  @Override
  public boolean contains(@Nullable Object member) {
    return tree.indexOf(member) >= 0;
  }

  @Override
  public boolean add(E member) {
    boolean isNew = !contains(member);
    if (isNew) {
      tree.add(member, null);
    }
    return isNew;
  }

  @Override
  public boolean remove(@Nullable Object member) {
    int index = tree.indexOf(member);
    if (index >= 0) {
      tree.remove(index);
    }
    return index >= 0;
  }

  @Override
  public void clear() {
    tree.clear();
  }

  @Override
  public Iterator<E> iterator() {
    HashTree now = tree;
    return new RowIterator<E>(now, 0, now.size(), false, SegmentTree::key);
  }
}
