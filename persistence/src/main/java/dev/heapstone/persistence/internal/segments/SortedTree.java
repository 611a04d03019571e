package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows in the order of their keys. */
public final class SortedTree extends SegmentTree {
  private @Nullable Comparator<?> comparator;

  public SortedTree(@Nullable Comparator<?> comparator, int maxSegmentSize, Residents residents) {
    super(maxSegmentSize, residents);
    this.comparator = comparator;
  }

  /** Null for the natural order. */
  @SuppressWarnings("unchecked") // key types are erased
  public @Nullable Comparator<@Nullable Object> comparator() {
    return (Comparator<@Nullable Object>) comparator;
  }

  @SuppressWarnings("unchecked") // as in a TreeMap, the wrong key fails here
  public int compare(@Nullable Object one, @Nullable Object other) {
    Comparator<@Nullable Object> order = comparator();
    return order != null
        ? order.compare(one, other)
        : ((Comparable<Object>) requireNonNull(one, "key")).compareTo(requireNonNull(other, "key"));
  }

  /** The number of keys below one, or up to it. */
  public int countBelow(@Nullable Object key, boolean inclusive) {
    if (comparator == null) {
      requireNonNull(key, "key");
    }
    int upTo = countBefore((segment, row) -> compare(segment.keys[row], key) <= 0);
    return !inclusive && endsWith(upTo, key) ? upTo - 1 : upTo;
  }

  private boolean endsWith(int count, @Nullable Object key) {
    return count > 0 && compare(key(count - 1), key) == 0;
  }

  /** A key's index, or -1. */
  public int indexOf(@Nullable Object key) {
    int upTo = countBelow(key, true);
    return endsWith(upTo, key) ? upTo - 1 : -1;
  }

  /** Returns the value before, or null. */
  public <V extends @Nullable Object> @Nullable V put(@Nullable Object key, V value) {
    if (size() == 0) {
      compare(key, key);
    }
    int upTo = countBelow(key, true);
    if (endsWith(upTo, key)) {
      return setValue(upTo - 1, value);
    }
    insert(upTo, 0, key, value);
    return null;
  }

  @Override
  int rowsBefore(Bound bound, Segment segment) {
    if (!segment.isSorted) {
      for (int row = 1; row < segment.size; row++) {
        if (!areInOrder(segment.keys[row - 1], segment.keys[row])) {
          throw new PersistenceException(
              "The keys of this LazyTreeMap are no longer in order, as their class or comparator has changed or one is lost. It can still be iterated: put its entries into a new map.");
        }
      }
      segment.isSorted = true;
    }
    return super.rowsBefore(bound, segment);
  }

  /** A key that a salvage has lost is null. */
  private boolean areInOrder(@Nullable Object one, @Nullable Object next) {
    return (comparator != null || (one != null && next != null)) && compare(one, next) < 0;
  }

  @Override
  Segment newLeaf() {
    return new Segment.Entries();
  }

  /** A branch has no key but those in the map, as the application may change one that has left. */
  @Override
  void describe(Segment branch, int row, Segment child) {
    super.describe(branch, row, child);
    branch.keys[row] = child.keys[0];
  }

  @Override
  public List<FieldDefinition> fields() {
    List<FieldDefinition> fields = super.fields();
    fields.add(FieldDefinition.builtIn("comparator", Comparator.class));
    return fields;
  }

  @Override
  public List<@Nullable Object> state() {
    List<@Nullable Object> state = super.state();
    state.add(comparator);
    return state;
  }

  @Override
  public void restore(StoredFields state, LazyOwner storage) {
    super.restore(state, storage);
    comparator = state.get("comparator");
  }
}
