package dev.heapstone.persistence.collections;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.segments.HashTree;
import dev.heapstone.persistence.internal.segments.SegmentTree;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A map whose entries are loaded and unloaded in segments. It permits null, and has no order.
 *
 * <p>Values, enums, records, collections and objects without a {@code hashCode} of their own are
 * found by loading one segment. If keys have their own, then after each start the first look-up
 * that finds nothing reads all keys, to see whether it still gives what it did.
 *
 * <p>Store the map after a change: that writes only the changed segments. A call that needs a
 * segment can fail as {@link Lazy#get} does. Threads may read and store it together while none
 * changes it.
 *
 * @param <K> the keys' type
 * @param <V> the values' type
 */
public final class LazyHashMap<K extends @Nullable Object, V extends @Nullable Object>
    extends RowMap<K, V> {
  /** A store may replace it, so a reader asks for it once. */
  @SuppressWarnings("FieldCanBeFinal")
  private volatile HashTree tree;

  /** An empty map with segments of 1,000. */
  public LazyHashMap() {
    this(Segments.DEFAULT_SIZE);
  }

  /** An empty map that keeps 64 segments loaded. */
  public LazyHashMap(int maxSegmentSize) {
    this(maxSegmentSize, Segments.DEFAULT_UNLOADER);
  }

  /**
   * An empty map. Both settings are stored with it.
   *
   * @throws IllegalArgumentException unless the size is from 1 to 100 million
   */
  public LazyHashMap(int maxSegmentSize, LazySegmentUnloader unloader) {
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
  public @Nullable V put(K key, V value) {
    int index = tree.indexOf(key);
    if (index >= 0) {
      return tree.setValue(index, value);
    }
    tree.add(key, value);
    return null;
  }

  @Override
  SegmentTree tree() {
    return tree;
  }

  @Override
  int indexOf(SegmentTree in, @Nullable Object key) {
    return ((HashTree) in).indexOf(key);
  }

  @Override
  <T extends @Nullable Object> Iterator<T> rows(RowIterator.Row<T> row) {
    HashTree now = tree;
    return new RowIterator<>(now, 0, now.size(), false, row);
  }
}
