package dev.heapstone.persistence.collections;

import dev.heapstone.persistence.internal.segments.SegmentTree;
import dev.heapstone.persistence.internal.segments.SortedTree;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The keys of a sorted tree between two ends, upwards or downwards. */
class SortedRange<K extends @Nullable Object, V extends @Nullable Object> extends RowMap<K, V>
    implements NavigableMap<K, V> {
  record End(@Nullable Object key, boolean inclusive) {}

  final SortedTree tree;

  // In the tree's order. Null is no end.
  private final @Nullable End low;
  private final @Nullable End high;
  private final boolean descending;

  SortedRange(SortedTree tree, @Nullable End low, @Nullable End high, boolean descending) {
    this.tree = tree;
    this.low = low;
    this.high = high;
    this.descending = descending;
  }

  private int start() {
    return low == null ? 0 : tree.countBelow(low.key, !low.inclusive);
  }

  private int end() {
    return high == null ? tree.size() : tree.countBelow(high.key, high.inclusive);
  }

  /** With {@code orAtAnEnd}, the ends count as inclusive. */
  private boolean covers(@Nullable Object key, boolean orAtAnEnd) {
    return (low == null || tree.compare(key, low.key) > (low.inclusive || orAtAnEnd ? -1 : 0))
        && (high == null || tree.compare(key, high.key) < (high.inclusive || orAtAnEnd ? 1 : 0));
  }

  private void checkCovers(@Nullable Object key, boolean orAtAnEnd) {
    if (!covers(key, orAtAnEnd)) {
      throw new IllegalArgumentException("The key is outside the range of this view.");
    }
  }

  @Override
  SegmentTree tree() {
    return tree;
  }

  @Override
  int indexOf(SegmentTree in, @Nullable Object key) {
    return covers(key, false) ? tree.indexOf(key) : -1;
  }

  @Override
  <T extends @Nullable Object> Iterator<T> rows(RowIterator.Row<T> row) {
    return new RowIterator<>(tree, start(), end(), descending, row);
  }

  @Override
  public int size() {
    return Math.max(0, end() - start());
  }

  @Override
  public @Nullable V put(K key, V value) {
    checkCovers(key, false);
    return tree.put(key, value);
  }

  @Override
  public @Nullable Comparator<? super K> comparator() {
    return descending ? Collections.reverseOrder(tree.comparator()) : tree.comparator();
  }

  /** The index of the first or last key, or -1. */
  private int edge(boolean first) {
    return within(first == descending ? end() - 1 : start());
  }

  /** The index of the nearest key before or after one, or -1. */
  private int near(K key, boolean before, boolean inclusive) {
    return within(
        before == descending
            ? Math.max(start(), tree.countBelow(key, !inclusive))
            : Math.min(end(), tree.countBelow(key, inclusive)) - 1);
  }

  private int within(int index) {
    return index >= start() && index < end() ? index : -1;
  }

  private @Nullable K keyAt(int index) {
    return index < 0 ? null : tree.<K>key(index);
  }

  private K requireKeyAt(int index) {
    if (index < 0) {
      throw new NoSuchElementException("The map is empty.");
    }
    return tree.key(index);
  }

  private @Nullable Entry<K, V> entryAt(int index) {
    return index < 0 ? null : new SimpleImmutableEntry<>(tree.<K>key(index), tree.<V>value(index));
  }

  private @Nullable Entry<K, V> poll(int index) {
    Entry<K, V> entry = entryAt(index);
    if (entry != null) {
      tree.remove(index);
    }
    return entry;
  }

  /** The ends are in this map's order. */
  private NavigableMap<K, V> range(@Nullable End from, @Nullable End to) {
    End lower = descending ? to : from;
    End upper = descending ? from : to;
    if (lower != null && upper != null && tree.compare(lower.key, upper.key) > 0) {
      throw new IllegalArgumentException("The range starts after its end.");
    }
    return new SortedRange<>(
        tree, lower != null ? lower : low, upper != null ? upper : high, descending);
  }

  private End endAt(K key, boolean inclusive) {
    tree.compare(key, key);
    checkCovers(key, !inclusive);
    return new End(key, inclusive);
  }

  @Override
  public @Nullable Entry<K, V> lowerEntry(K key) {
    return entryAt(near(key, true, false));
  }

  @Override
  public @Nullable K lowerKey(K key) {
    return keyAt(near(key, true, false));
  }

  @Override
  public @Nullable Entry<K, V> floorEntry(K key) {
    return entryAt(near(key, true, true));
  }

  @Override
  public @Nullable K floorKey(K key) {
    return keyAt(near(key, true, true));
  }

  @Override
  public @Nullable Entry<K, V> ceilingEntry(K key) {
    return entryAt(near(key, false, true));
  }

  @Override
  public @Nullable K ceilingKey(K key) {
    return keyAt(near(key, false, true));
  }

  @Override
  public @Nullable Entry<K, V> higherEntry(K key) {
    return entryAt(near(key, false, false));
  }

  @Override
  public @Nullable K higherKey(K key) {
    return keyAt(near(key, false, false));
  }

  @Override
  public K firstKey() {
    return requireKeyAt(edge(true));
  }

  @Override
  public K lastKey() {
    return requireKeyAt(edge(false));
  }

  @Override
  public @Nullable Entry<K, V> firstEntry() {
    return entryAt(edge(true));
  }

  @Override
  public @Nullable Entry<K, V> lastEntry() {
    return entryAt(edge(false));
  }

  @Override
  public @Nullable Entry<K, V> pollFirstEntry() {
    return poll(edge(true));
  }

  @Override
  public @Nullable Entry<K, V> pollLastEntry() {
    return poll(edge(false));
  }

  @Override
  public NavigableMap<K, V> descendingMap() {
    return new SortedRange<>(tree, low, high, !descending);
  }

  @Override
  public NavigableSet<K> keySet() {
    return navigableKeySet();
  }

  @Override
  public NavigableSet<K> navigableKeySet() {
    return new SortedKeys<>(this);
  }

  @Override
  public NavigableSet<K> descendingKeySet() {
    return descendingMap().navigableKeySet();
  }

  @Override
  public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
    return range(endAt(from, fromInclusive), endAt(to, toInclusive));
  }

  @Override
  public NavigableMap<K, V> subMap(K from, K to) {
    return subMap(from, true, to, false);
  }

  @Override
  public NavigableMap<K, V> headMap(K to, boolean inclusive) {
    return range(null, endAt(to, inclusive));
  }

  @Override
  public NavigableMap<K, V> headMap(K to) {
    return headMap(to, false);
  }

  @Override
  public NavigableMap<K, V> tailMap(K from, boolean inclusive) {
    return range(endAt(from, inclusive), null);
  }

  @Override
  public NavigableMap<K, V> tailMap(K from) {
    return tailMap(from, true);
  }
}
