package dev.heapstone.persistence.collections;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.segments.SortedTree;
import java.util.Comparator;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * A sorted map whose entries are loaded and unloaded in segments. A range loads only its own
 * segments, and its size only those at its ends. It permits null values.
 *
 * <p>Store the map after a change: that writes only the changed segments. A call that needs a
 * segment can fail as {@link Lazy#get} does. Threads may read and store it together while none
 * changes it. The order of its keys must stay what it was when they were stored.
 *
 * @param <K> the keys' type
 * @param <V> the values' type
 */
public final class LazyTreeMap<K extends @Nullable Object, V extends @Nullable Object>
    extends SortedRange<K, V> implements NavigableMap<K, V> {

  /** An empty map with segments of 1,000. */
  public LazyTreeMap() {
    this(Segments.DEFAULT_SIZE);
  }

  /** An empty map that keeps 64 segments loaded. */
  public LazyTreeMap(int maxSegmentSize) {
    this(maxSegmentSize, Segments.DEFAULT_UNLOADER);
  }

  /**
   * An empty map. Both settings are stored with it.
   *
   * @throws IllegalArgumentException unless the size is from 1 to 100 million
   */
  public LazyTreeMap(int maxSegmentSize, LazySegmentUnloader unloader) {
    this(null, maxSegmentSize, unloader);
  }

  /** An empty map in a comparator's order. The comparator is stored with it, so is no lambda. */
  public LazyTreeMap(@Nullable Comparator<? super K> comparator) {
    this(comparator, Segments.DEFAULT_SIZE, Segments.DEFAULT_UNLOADER);
  }

  /** The same with settings. A null comparator stands for the natural order. */
  public LazyTreeMap(
      @Nullable Comparator<? super K> comparator,
      int maxSegmentSize,
      LazySegmentUnloader unloader) {
    super(
        new SortedTree(comparator, maxSegmentSize, Segments.residents(unloader)),
        null,
        null,
        false);
  }

  /** The number of segments that hold the content. This loads nothing. */
  public int getSegmentCount() {
    return tree.segmentCount();
  }

  /** The most that one segment holds. */
  public int getMaxSegmentSize() {
    return tree.maxSegmentSize();
  }
}
