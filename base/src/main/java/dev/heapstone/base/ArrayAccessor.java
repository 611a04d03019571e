package dev.heapstone.base;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** An array as a list of a fixed size. A change to either shows in the other. */
public final class ArrayAccessor<E extends @Nullable Object>
    extends ArraySequence<E, ArrayAccessor<E>> {
  /** A list on an empty {@code Object[]}, until {@link #setArray} gives it another. */
  public ArrayAccessor() {
    super(new Object[0]);
  }

  /** A list on this very array. */
  @SafeVarargs
  @SuppressWarnings("varargs") // only elements of the list's type are written to it
  public ArrayAccessor(E... elements) {
    super(requireNonNull(elements, "elements"));
  }

  /** A list on a copy of the original's array, which has that array's class. */
  public ArrayAccessor(ArrayAccessor<? extends E> original) {
    super(original.array.clone());
  }

  /** The array itself, and no copy. */
  @SuppressWarnings("unchecked") // it was given as such
  public E[] getArray() {
    return (E[]) array;
  }

  /** Makes this a list on another array. */
  public ArrayAccessor<E> setArray(E[] elements) {
    array = requireNonNull(elements, "elements");
    return this;
  }

  @Override
  public long size() {
    return array.length;
  }

  @Override
  public ArrayAccessor<E> copy() {
    return new ArrayAccessor<E>(this);
  }

  /** Copies a run of elements into the target from the offset on, and returns the target. */
  public <T extends @Nullable Object> T[] rngCopyTo(int index, int length, T[] target, int offset) {
    System.arraycopy(array, index, target, offset, length);
    return target;
  }
}
