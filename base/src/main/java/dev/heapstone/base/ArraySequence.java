package dev.heapstone.base;

import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * What the two lists on an array share. It narrows the result of each call that can be chained.
 *
 * <p>It is public because the compiler infers it where both lists meet, as in {@code Stream.of}.
 *
 * @param <S> the class of the list itself
 */
@SuppressWarnings("unchecked") // each of those calls returns this list, which is an S
public abstract sealed class ArraySequence<E extends @Nullable Object, S extends XSettingList<E>>
    implements XSettingList<E> permits ArrayAccessor, BulkList {
  /** The elements come first, and spare capacity follows. */
  @Nullable Object[] array;

  ArraySequence(@Nullable Object[] array) {
    this.array = array;
  }

  @Override
  public E at(long index) {
    if (index < 0 || index >= size()) {
      throw new ArrayIndexOutOfBoundsException("A list of " + size() + " has no index " + index);
    }
    return (E) array[(int) index];
  }

  @Override
  public E setGet(long index, E element) {
    E replaced = at(index);
    array[(int) index] = element;
    return replaced;
  }

  @Override
  public @Nullable Object[] toArray() {
    return Arrays.copyOf(array, intSize(), Object[].class);
  }

  @Override
  public abstract S copy();

  @Override
  public S toReversed() {
    return (S) copy().reverse();
  }

  @Override
  public S set(long offset, E[] source, int sourceOffset, int length) {
    return (S) XSettingList.super.set(offset, source, sourceOffset, length);
  }

  @Override
  public S set(long offset, XSequence<? extends E> source, long sourceOffset, long length) {
    return (S) XSettingList.super.set(offset, source, sourceOffset, length);
  }

  @Override
  public S setAll(long offset, E... elements) {
    return (S) XSettingList.super.setAll(offset, elements);
  }

  @Override
  public S fill(long offset, long length, E element) {
    return (S) XSettingList.super.fill(offset, length, element);
  }

  @Override
  public S swap(long indexA, long indexB) {
    return (S) XSettingList.super.swap(indexA, indexB);
  }

  @Override
  public S swap(long indexA, long indexB, long length) {
    return (S) XSettingList.super.swap(indexA, indexB, length);
  }

  @Override
  public S shiftTo(long sourceIndex, long targetIndex) {
    return (S) XSettingList.super.shiftTo(sourceIndex, targetIndex);
  }

  @Override
  public S shiftTo(long sourceIndex, long targetIndex, long length) {
    return (S) XSettingList.super.shiftTo(sourceIndex, targetIndex, length);
  }

  @Override
  public S shiftBy(long sourceIndex, long distance) {
    return (S) XSettingList.super.shiftBy(sourceIndex, distance);
  }

  @Override
  public S shiftBy(long sourceIndex, long distance, long length) {
    return (S) XSettingList.super.shiftBy(sourceIndex, distance, length);
  }

  @Override
  public S reverse() {
    return (S) XSettingList.super.reverse();
  }

  @Override
  public S sort(Comparator<? super E> comparator) {
    return (S) XSettingList.super.sort(comparator);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof XSequence<?> sequence && old().equals(sequence.old()));
  }

  @Override
  public int hashCode() {
    return old().hashCode();
  }

  @Override
  public String toString() {
    return old().toString();
  }
}
