package dev.heapstone.base;

import static java.util.Objects.checkFromIndexSize;
import static java.util.Objects.checkFromToIndex;

import dev.heapstone.base.internal.views.ListRange;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A sequence whose elements can be replaced and reordered, which leaves its size as it is. A call
 * with an index out of bounds changes nothing. A method that returns a list returns this one,
 * unless it makes a copy or a view.
 */
public interface XSettingList<E extends @Nullable Object> extends XSequence<E> {
  /** Replaces an element, and returns the one that was there. */
  E setGet(long index, E element);

  @Override
  default XSettingList<E> copy() {
    return BulkList.New(this);
  }

  @Override
  default XSettingList<E> toReversed() {
    return copy().reverse();
  }

  /** A view of the positions from one index up to, but without, the other, which writes through. */
  @Override
  default XSettingList<E> range(long fromIndex, long toIndex) {
    checkFromToIndex(fromIndex, toIndex, size());
    return new ListRange<>(this, fromIndex, toIndex);
  }

  /** Replaces an element, and returns whether another one was there. */
  default boolean set(long index, E element) {
    return setGet(index, element) != element;
  }

  /** Overwrites the elements from an offset on with a part of an array. */
  default XSettingList<E> set(long offset, E[] source, int sourceOffset, int length) {
    return set(offset, Elements.of(source, sourceOffset, length), 0, length);
  }

  /** Overwrites the elements from an offset on with a part of a sequence, which may be this one. */
  default XSettingList<E> set(
      long offset, XSequence<? extends E> source, long sourceOffset, long length) {
    checkFromIndexSize(offset, length, size());
    BulkList.<E>New(source.view(sourceOffset, sourceOffset + length))
        .iterateIndexed((element, index) -> setGet(offset + index, element));
    return this;
  }

  /** Overwrites the elements from an offset on. */
  @SuppressWarnings("unchecked") // the array is only read
  default XSettingList<E> setAll(long offset, E... elements) {
    return set(offset, elements, 0, elements.length);
  }

  /** Replaces the first element. */
  default void setFirst(E element) {
    setGet(0, element);
  }

  /** Replaces the last element. */
  default void setLast(E element) {
    setGet(size() - 1, element);
  }

  /** Puts one element into each position of a run. */
  default XSettingList<E> fill(long offset, long length, E element) {
    range(offset, offset + length).substitute(any -> element);
    return this;
  }

  /** Replaces the first equal element, and returns whether there was one. */
  default boolean replaceOne(E element, E replacement) {
    Predicate<E> isEqual = own -> equality().equal(own, element);
    return replaceOne(isEqual, replacement);
  }

  /** Replaces the first element that passes, and returns whether there was one. */
  default boolean replaceOne(Predicate<? super E> predicate, E replacement) {
    long index = indexBy(predicate);
    if (index >= 0) {
      setGet(index, replacement);
    }
    return index >= 0;
  }

  /** Replaces all equal elements, and returns their count. */
  default long replace(E element, E replacement) {
    return substitute(own -> equality().equal(own, element), any -> replacement);
  }

  /** Replaces all elements that pass, and returns their count. */
  default long replace(Predicate<? super E> predicate, E replacement) {
    return substitute(predicate, any -> replacement);
  }

  /** Replaces all elements that the other collection has, and returns their count. */
  default long replaceAll(XGettingCollection<? extends E> elements, E replacement) {
    return substitute(Elements.<E>among(elements, equality()), any -> replacement);
  }

  /** Maps each element in place, and returns how many became another. */
  default long substitute(Function<? super E, ? extends E> mapper) {
    long count = 0;
    for (long index = 0; index < size(); index++) {
      count += set(index, mapper.apply(at(index))) ? 1 : 0;
    }
    return count;
  }

  /** Maps the elements that pass in place, and returns their count. */
  default long substitute(Predicate<? super E> predicate, Function<? super E, ? extends E> mapper) {
    long count = 0;
    for (long index = 0; index < size(); index++) {
      if (predicate.test(at(index))) {
        setGet(index, mapper.apply(at(index)));
        count++;
      }
    }
    return count;
  }

  /** Swaps two elements. */
  default XSettingList<E> swap(long indexA, long indexB) {
    return swap(indexA, indexB, 1);
  }

  /**
   * Swaps two runs of elements.
   *
   * @throws IllegalArgumentException if they overlap in part
   */
  default XSettingList<E> swap(long indexA, long indexB, long length) {
    checkFromIndexSize(indexA, length, size());
    checkFromIndexSize(indexB, length, size());
    if (indexA != indexB && Math.abs(indexA - indexB) < length) {
      throw new IllegalArgumentException(
          "The runs of " + length + " elements at " + indexA + " and " + indexB + " overlap");
    }
    for (long step = 0; step < length; step++) {
      setGet(indexA + step, setGet(indexB + step, at(indexA + step)));
    }
    return this;
  }

  /** Moves one element, as {@link #shiftTo(long, long, long)} does. */
  default XSettingList<E> shiftTo(long sourceIndex, long targetIndex) {
    return shiftTo(sourceIndex, targetIndex, 1);
  }

  /** Moves a run of elements so that it starts at the target. The others keep their order. */
  default XSettingList<E> shiftTo(long sourceIndex, long targetIndex, long length) {
    checkFromIndexSize(sourceIndex, length, size());
    checkFromIndexSize(targetIndex, length, size());
    XSettingList<E> affected =
        range(Math.min(sourceIndex, targetIndex), Math.max(sourceIndex, targetIndex) + length);
    Collections.rotate(affected.old(), (int) (targetIndex - sourceIndex));
    return this;
  }

  /** Moves one element, as {@link #shiftBy(long, long, long)} does. */
  default XSettingList<E> shiftBy(long sourceIndex, long distance) {
    return shiftBy(sourceIndex, distance, 1);
  }

  /** Moves a run of elements towards the end, or towards the start if the distance is negative. */
  default XSettingList<E> shiftBy(long sourceIndex, long distance, long length) {
    return shiftTo(sourceIndex, sourceIndex + distance, length);
  }

  /** Turns the order round, in place. */
  default XSettingList<E> reverse() {
    Collections.reverse(old());
    return this;
  }

  /** The sort is stable, and changes nothing if the comparator throws. */
  default XSettingList<E> sort(Comparator<? super E> comparator) {
    old().sort(comparator);
    return this;
  }
}
