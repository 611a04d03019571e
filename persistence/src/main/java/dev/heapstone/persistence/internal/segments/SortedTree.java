package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Rows in the order of their keys. A search is only right if that is still the order that the code
 * gives them. So each segment is checked as it is first searched, and all keys are if the {@link
 * Signatures} have changed.
 */
public final class SortedTree extends SegmentTree {
  private @Nullable Comparator<?> comparator;
  private final Signatures signatures =
      new Signatures(type -> Reflection.isPlatform(type) ? null : OrderDigest.of(type));

  /** The storage that this was loaded from, until the signatures have been looked at. */
  private volatile @Nullable LazyOwner unchecked;

  public SortedTree(@Nullable Comparator<?> comparator, int maxSegmentSize, Residents residents) {
    super(Order.BY_KEY, maxSegmentSize, residents);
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
    checkSignatures();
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
    // Signed before the key is in, as one signature too many does no harm.
    signatures.renew();
    if (size() == 0) {
      comparatorClasses().forEach(signatures::sign);
    }
    signatures.sign(key == null ? Object.class : key.getClass());
    insert(upTo, 0, key, value);
    return null;
  }

  /** For a reversed comparator, the second is the one inside. */
  private List<Class<?>> comparatorClasses() {
    return comparator == null
        ? List.of()
        : List.of(comparator.getClass(), Collections.reverseOrder(comparator).getClass());
  }

  @Override
  void willChange() {
    super.willChange();
    signatures.renew();
  }

  private void checkSignatures() {
    LazyOwner storage = unchecked;
    if (storage != null) {
      Set<Class<?>> classes = signatures.unchangedClasses(storage, OrderDigest::ofClassFiles);
      signatures.renewAtNextChange(classes != null ? classes : checkAllKeys());
      unchecked = null;
    }
  }

  /** Returns the classes on which their order depends. */
  private Set<Class<?>> checkAllKeys() {
    Set<Class<?>> classes = new LinkedHashSet<>(comparatorClasses());
    List<@Nullable Object> previous = new ArrayList<>(1);
    visitKeys(
        (key, hash) -> {
          if (!previous.isEmpty()) {
            checkOrder(previous.remove(0), key);
          }
          previous.add(key);
          classes.add(key == null ? Object.class : key.getClass());
        });
    return classes;
  }

  @Override
  int rowsBefore(Bound bound, Segment segment) {
    if (!segment.isSorted) {
      for (int row = 1; row < segment.size; row++) {
        checkOrder(segment.keys[row - 1], segment.keys[row]);
      }
      segment.isSorted = true;
    }
    return super.rowsBefore(bound, segment);
  }

  /** A key that a salvage has lost is null. */
  private void checkOrder(@Nullable Object one, @Nullable Object next) {
    if ((comparator == null && (one == null || next == null)) || compare(one, next) >= 0) {
      throw new PersistenceException(
          "The keys of this LazyTreeMap are no longer in order, as their class or comparator has"
              + " changed or one is lost. It can still be iterated: put its entries into a new"
              + " map.");
    }
  }

  @Override
  public List<FieldDefinition> fields() {
    List<FieldDefinition> fields = super.fields();
    fields.add(FieldDefinition.builtIn("comparator", Comparator.class));
    fields.add(Signatures.FIELD);
    return fields;
  }

  @Override
  public List<@Nullable Object> state() {
    List<@Nullable Object> state = super.state();
    state.add(comparator);
    state.add(signatures.toString());
    return state;
  }

  @Override
  public void restore(Object collection, StoredFields state, LazyOwner storage) {
    super.restore(collection, state, storage);
    signatures.restore(state);
    unchecked = storage;
    comparator = state.get("comparator");
  }
}
