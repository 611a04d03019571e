package dev.heapstone.base;

import static java.util.Objects.checkFromToIndex;

import dev.heapstone.base.internal.views.ConstList;
import dev.heapstone.base.internal.views.ListView;
import dev.heapstone.base.internal.views.OldList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A collection that can be read by index. An index or a range that it does not have is an {@link
 * IndexOutOfBoundsException}, and a search that finds nothing gives the index -1.
 *
 * <p>This package's sequences are {@link Object#equals equal} if their {@link #old} lists are.
 */
public interface XSequence<E extends @Nullable Object> extends XGettingCollection<E> {
  /** The element at an index, counted from 0. */
  E at(long index);

  @Override
  default XSequence<E> copy() {
    return BulkList.New(this);
  }

  /** A {@link #copy} in the opposite order. */
  default XSequence<E> toReversed() {
    return BulkList.<E>New(this).reverse();
  }

  @Override
  default XSequence<E> view() {
    return new ListView<>(this, 0, ListView.END);
  }

  /** A read-only view of the positions from one index up to, but without, the other. */
  default XSequence<E> view(long fromIndex, long toIndex) {
    checkFromToIndex(fromIndex, toIndex, size());
    return new ListView<>(this, fromIndex, toIndex);
  }

  /** As {@link #view(long, long)}, but it allows the replacing that this sequence allows. */
  default XSequence<E> range(long fromIndex, long toIndex) {
    return view(fromIndex, toIndex);
  }

  @Override
  default XSequence<E> immure() {
    return new ConstList<>(BulkList.New(this));
  }

  /** {@inheritDoc} It compares by {@code equals}, as every {@link List} does. */
  @Override
  default List<E> old() {
    return new OldList<>(this);
  }

  @Override
  default Iterator<E> iterator() {
    return listIterator();
  }

  /** An iterator from the start, which allows the changes that this sequence allows. */
  default ListIterator<E> listIterator() {
    return listIterator(0);
  }

  /** The same from an index, which may be the size. */
  default ListIterator<E> listIterator(long index) {
    checkFromToIndex(index, size(), size());
    return old().listIterator((int) index);
  }

  /** The element at index 0. */
  default E first() {
    return at(0);
  }

  /** The element with the highest index. */
  default E last() {
    return at(size() - 1);
  }

  /** The first element, which stays, or null if there is none. */
  default @Nullable E poll() {
    return isEmpty() ? null : first();
  }

  /** The last element, which stays, or null if there is none. */
  default @Nullable E peek() {
    return isEmpty() ? null : last();
  }

  /** The first index of an element, by its {@link #equality}. */
  default long indexOf(E element) {
    return indexBy(own -> equality().equal(own, element));
  }

  /** The last index of an element, by its {@link #equality}. */
  default long lastIndexOf(E element) {
    return lastIndexBy(own -> equality().equal(own, element));
  }

  /** The index of the first element that passes. */
  default long indexBy(Predicate<? super E> predicate) {
    for (long index = 0; index < size(); index++) {
      if (predicate.test(at(index))) {
        return index;
      }
    }
    return -1;
  }

  /** Searches from the end, and stops at the first element that passes. */
  default long lastIndexBy(Predicate<? super E> predicate) {
    long index = size() - 1;
    while (index >= 0 && !predicate.test(at(index))) {
      index--;
    }
    return index;
  }

  /** Tests all elements from the start, and returns the index of the last that passed. */
  default long scan(Predicate<? super E> predicate) {
    long found = -1;
    for (long index = 0; index < size(); index++) {
      found = predicate.test(at(index)) ? index : found;
    }
    return found;
  }

  /** The index of the first of the greatest elements. */
  default long maxIndex(Comparator<? super E> comparator) {
    return minIndex(comparator.reversed());
  }

  /** The index of the first of the least elements. */
  default long minIndex(Comparator<? super E> comparator) {
    long least = isEmpty() ? -1 : 0;
    for (long index = 1; index < size(); index++) {
      least = comparator.compare(at(index), at(least)) < 0 ? index : least;
    }
    return least;
  }

  /** Whether no element is greater than the next. */
  default boolean isSorted(Comparator<? super E> comparator) {
    for (long index = 1; index < size(); index++) {
      if (comparator.compare(at(index - 1), at(index)) > 0) {
        return false;
      }
    }
    return true;
  }

  /** Calls the procedure with each element and its index, and returns it. */
  default <P extends ObjLongConsumer<? super E>> P iterateIndexed(P procedure) {
    for (long index = 0; index < size(); index++) {
      procedure.accept(at(index), index);
    }
    return procedure;
  }

  /** Hands over the elements in the order of the indices, or none if an index is out of bounds. */
  default <T extends Consumer<? super E>> T copySelection(T target, long... indices) {
    BulkList<E> selection = new BulkList<>(indices.length);
    for (long index : indices) {
      selection.add(at(index));
    }
    return selection.iterate(target);
  }
}
