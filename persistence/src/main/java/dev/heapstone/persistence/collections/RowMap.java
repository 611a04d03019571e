package dev.heapstone.persistence.collections;

import dev.heapstone.persistence.internal.segments.SegmentTree;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import org.jspecify.annotations.Nullable;

/** A map that is a range of a tree's rows. */
abstract class RowMap<K extends @Nullable Object, V extends @Nullable Object>
    extends AbstractMap<K, V> {
  /** A store may replace it, so a reader asks for it once. */
  abstract SegmentTree tree();

  /** A key's index in the tree, or -1 if this map does not have it. */
  abstract int indexOf(SegmentTree in, @Nullable Object key);

  abstract <T extends @Nullable Object> Iterator<T> rows(RowIterator.Row<T> row);

  @Override
  public boolean containsKey(@Nullable Object key) {
    return indexOf(tree(), key) >= 0;
  }

  @Override
  public @Nullable V get(@Nullable Object key) {
    SegmentTree tree = tree();
    int index = indexOf(tree, key);
    return index < 0 ? null : tree.<V>value(index);
  }

  @Override
  public @Nullable V remove(@Nullable Object key) {
    int index = indexOf(tree(), key);
    V removed = index < 0 ? null : tree().<V>value(index);
    removeAt(index);
    return removed;
  }

  private boolean removeAt(int index) {
    if (index >= 0) {
      tree().remove(index);
    }
    return index >= 0;
  }

  @Override
  public void clear() {
    if (size() == tree().size()) {
      tree().clear();
    }
    for (Iterator<Integer> rows = rows((tree, index) -> index); rows.hasNext(); rows.remove()) {
      rows.next();
    }
  }

  @Override
  public Set<K> keySet() {
    return new Keys<>(this);
  }

  @Override
  public Set<Entry<K, V>> entrySet() {
    return new Entries();
  }

  @Override
  public Collection<V> values() {
    return new Values();
  }

  private final class Values extends AbstractCollection<V> {
    @Override
    public int size() {
      return RowMap.this.size();
    }

    @Override
    public void clear() {
      RowMap.this.clear();
    }

    @Override
    public Iterator<V> iterator() {
      return RowMap.this.<V>rows(SegmentTree::value);
    }

    @Override
    public Spliterator<V> spliterator() {
      return Spliterators.spliterator(this, Spliterator.ORDERED);
    }
  }

  /** A set with one member for each row. */
  private abstract static class View<T extends @Nullable Object> extends AbstractSet<T> {
    final RowMap<?, ?> owner;

    View(RowMap<?, ?> owner) {
      this.owner = owner;
    }

    abstract int rowOf(@Nullable Object member);

    @Override
    public int size() {
      return owner.size();
    }

    @Override
    public boolean contains(@Nullable Object member) {
      return rowOf(member) >= 0;
    }

    @Override
    public boolean remove(@Nullable Object member) {
      return owner.removeAt(rowOf(member));
    }

    @Override
    public void clear() {
      owner.clear();
    }
  }

  static class Keys<K extends @Nullable Object> extends View<K> {
    Keys(RowMap<K, ?> map) {
      super(map);
    }

    @Override
    int rowOf(@Nullable Object key) {
      return owner.indexOf(owner.tree(), key);
    }

    @Override
    public Iterator<K> iterator() {
      return owner.<K>rows(SegmentTree::key);
    }
  }

  private final class Entries extends View<Entry<K, V>> {
    Entries() {
      super(RowMap.this);
    }

    @Override
    int rowOf(@Nullable Object member) {
      if (!(member instanceof Entry<?, ?> entry)) {
        return -1;
      }
      SegmentTree tree = tree();
      int index = indexOf(tree, entry.getKey());
      return index >= 0 && Objects.equals(tree.value(index), entry.getValue()) ? index : -1;
    }

    @Override
    public Iterator<Entry<K, V>> iterator() {
      return rows(LiveEntry::new);
    }

    /** The default, which takes a set to have no order, would let a stream lose it. */
    @Override
    public Spliterator<Entry<K, V>> spliterator() {
      return Spliterators.spliterator(this, Spliterator.DISTINCT | Spliterator.ORDERED);
    }
  }

  @SuppressWarnings("serial") // nor is its map
  private final class LiveEntry extends SimpleEntry<K, V> {
    private final int index;
    private final SegmentTree tree;
    private final int reshapings;

    LiveEntry(SegmentTree tree, int index) {
      super(tree.<K>key(index), tree.<V>value(index));
      this.tree = tree;
      reshapings = tree.reshapings();
      this.index = index;
    }

    @Override
    public V setValue(V value) {
      int now =
          tree == tree() && reshapings == tree.reshapings() ? index : indexOf(tree(), getKey());
      V before = super.setValue(value);
      return now < 0 ? before : tree().setValue(now, value);
    }
  }
}
