package dev.heapstone.persistence.collections;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.segments.SegmentTree;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * A list whose elements are loaded and unloaded in segments. Getting, adding and removing take
 * logarithmic time at any index. It permits null.
 *
 * <p>Store the list after a change: that writes only the changed segments. A call that needs a
 * segment can fail as {@link Lazy#get} does. Threads may read and store it together while none
 * changes it.
 *
 * @param <E> the elements' type
 */
public final class LazyArrayList<E extends @Nullable Object> extends AbstractList<E>
    implements RandomAccess {
  private final SegmentTree tree;

  /** An empty list with segments of 1,000. */
  public LazyArrayList() {
    this(Segments.DEFAULT_SIZE);
  }

  /** An empty list that keeps 64 segments loaded. */
  public LazyArrayList(int maxSegmentSize) {
    this(maxSegmentSize, Segments.DEFAULT_UNLOADER);
  }

  /**
   * An empty list. Both settings are stored with it.
   *
   * @throws IllegalArgumentException unless the size is from 1 to 100 million
   */
  public LazyArrayList(int maxSegmentSize, LazySegmentUnloader unloader) {
    tree = new SegmentTree(maxSegmentSize, Segments.residents(unloader));
    tree.onRestore(() -> modCount++);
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
  public E get(int index) {
    return tree.value(index);
  }

  @Override
  public E set(int index, E element) {
    return tree.setValue(index, element);
  }

  @Override
  public void add(int index, E element) {
    tree.insert(index, 0, null, element);
    modCount++;
  }

  @Override
  public boolean addAll(Collection<? extends E> elements) {
    return addAll(size(), elements);
  }

  @Override
  public boolean addAll(int index, Collection<? extends E> elements) {
    // A copy, as the argument may be this list or a view of it.
    @Nullable Object[] added = elements.toArray();
    tree.insertAll(index, added);
    modCount += added.length == 0 ? 0 : 1;
    return added.length > 0;
  }

  /** Sorts the list in memory. If that fails, the list is as it was. */
  @Override
  public void sort(@Nullable Comparator<? super E> order) {
    List<E> sorted = new ArrayList<>(this);
    sorted.sort(order);
    if (!sorted.isEmpty()) {
      tree.setAll(sorted.toArray());
    }
  }

  @Override
  public E remove(int index) {
    E removed = get(index);
    tree.remove(index);
    modCount++;
    return removed;
  }

  @Override
  public void clear() {
    tree.clear();
    modCount++;
  }
}
