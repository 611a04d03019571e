package dev.heapstone.base;

import static java.util.Objects.checkFromIndexSize;
import static java.util.Objects.checkIndex;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A list on an array that grows, to the next power of two. It compares elements by identity.
 *
 * <p>{@code put}, {@code input} and {@code preput} are other names for {@code add}, {@code insert}
 * and {@code prepend}. Adding one element returns true, and inserting several returns their count.
 */
public final class BulkList<E extends @Nullable Object> extends ArraySequence<E, BulkList<E>>
    implements XCollection<E> {
  /** The longest array that every JVM makes. */
  private static final int LIMIT = Integer.MAX_VALUE - 8;

  private int size;

  /** An empty list. */
  public BulkList() {
    this(0);
  }

  /**
   * An empty list with room for this many elements.
   *
   * @throws IllegalArgumentException if that is negative or above the {@link #maximumCapacity}
   */
  public BulkList(int initialCapacity) {
    super(new Object[Elements.capacityFor(initialCapacity, LIMIT)]);
  }

  /** A list of one element. */
  public BulkList(E element) {
    this(1);
    add(element);
  }

  /** A list of these elements. */
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public BulkList(E... elements) {
    this(0, elements, 0, elements.length);
  }

  /** A list of a part of an array, with room for at least this many. */
  public BulkList(int initialCapacity, E[] elements, int offset, int length) {
    this(initialCapacity);
    addAll(elements, offset, length);
  }

  /** A list of the original's elements. */
  public BulkList(BulkList<? extends E> original) {
    this(original.size);
    addAll(original);
  }

  /** An empty list. */
  public static <E extends @Nullable Object> BulkList<E> New() {
    return new BulkList<>();
  }

  /** An empty list. For a list of one number, use {@link #NewFromSingle}. */
  public static <E extends @Nullable Object> BulkList<E> New(long initialCapacity) {
    return new BulkList<>(Elements.capacityFor(initialCapacity, LIMIT));
  }

  /** A list of these elements. */
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public static <E extends @Nullable Object> BulkList<E> New(E... elements) {
    return new BulkList<>(0, elements, 0, elements.length);
  }

  /** A list of these elements, in their order. */
  public static <E extends @Nullable Object> BulkList<E> New(Iterable<? extends E> elements) {
    BulkList<E> list = New(elements instanceof XGettingCollection<?> sized ? sized.size() : 0);
    elements.forEach(list);
    return list;
  }

  /** A list of one element, even if that is an array, a collection or a number. */
  public static <E extends @Nullable Object> BulkList<E> NewFromSingle(E element) {
    return new BulkList<E>(element);
  }

  /** {@link #immure} as a function. */
  public static <E extends @Nullable Object> Function<BulkList<E>, XSequence<E>> Immurer() {
    return BulkList::immure;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public BulkList<E> copy() {
    return new BulkList<E>(this);
  }

  @Override
  public long maximumCapacity() {
    return LIMIT;
  }

  @Override
  public long currentCapacity() {
    return array.length;
  }

  @Override
  public BulkList<E> ensureCapacity(long capacity) {
    if (capacity > array.length) {
      array = Arrays.copyOf(array, Elements.capacityFor(capacity, LIMIT));
    }
    return this;
  }

  @Override
  public BulkList<E> ensureFreeCapacity(long free) {
    XCollection.super.ensureFreeCapacity(free);
    return this;
  }

  @Override
  public long optimize() {
    array = Arrays.copyOf(array, size);
    return size;
  }

  @Override
  public boolean add(E element) {
    ensureCapacity(size + 1L);
    array[size++] = element;
    return true;
  }

  /** The index may be the size, which adds the element at the end. */
  public boolean insert(long index, E element) {
    openGap(index, 1);
    array[(int) index] = element;
    return true;
  }

  /** Inserts null at an index. */
  public boolean nullInsert(long index) {
    return insert(index, Elements.none());
  }

  /** Inserts elements at an index, and returns their count. */
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public final long insertAll(long index, E... elements) {
    return insertAll(index, elements, 0, elements.length);
  }

  /** Inserts a part of an array at an index, and returns its length. */
  public long insertAll(long index, E[] elements, int offset, int length) {
    checkFromIndexSize(offset, length, elements.length);
    openGap(index, length);
    System.arraycopy(elements, offset, array, (int) index, length);
    return length;
  }

  /** Inserts a collection's elements at an index, and returns their count. */
  @SuppressWarnings("unchecked") // the array is only read
  public long insertAll(long index, XGettingCollection<? extends E> elements) {
    return insertAll(index, (E[]) elements.toArray());
  }

  private void openGap(long index, int length) {
    if (index < 0 || index > size) {
      throw new IndexOutOfBoundsException("Cannot insert at " + index + " in a list of " + size);
    }
    ensureCapacity((long) size + length);
    System.arraycopy(array, (int) index, array, (int) index + length, size - (int) index);
    size += length;
  }

  @Override
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public final BulkList<E> addAll(E... elements) {
    insertAll(size, elements);
    return this;
  }

  @Override
  public BulkList<E> addAll(E[] elements, int offset, int length) {
    insertAll(size, elements, offset, length);
    return this;
  }

  @Override
  public BulkList<E> addAll(XGettingCollection<? extends E> elements) {
    insertAll(size, elements);
    return this;
  }

  /** Inserts an element at the start. */
  public boolean prepend(E element) {
    return insert(0, element);
  }

  /** Inserts null at the start. */
  public boolean nullPrepend() {
    return nullInsert(0);
  }

  /** Inserts elements at the start, in their order. */
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public final BulkList<E> prependAll(E... elements) {
    insertAll(0, elements);
    return this;
  }

  /** Inserts a part of an array at the start. */
  public BulkList<E> prependAll(E[] elements, int offset, int length) {
    insertAll(0, elements, offset, length);
    return this;
  }

  /** Inserts a collection's elements at the start, in their order. */
  public BulkList<E> prependAll(XGettingCollection<? extends E> elements) {
    insertAll(0, elements);
    return this;
  }

  @Override
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public final BulkList<E> putAll(E... elements) {
    return addAll(elements);
  }

  @Override
  public BulkList<E> putAll(E[] elements, int offset, int length) {
    return addAll(elements, offset, length);
  }

  @Override
  public BulkList<E> putAll(XGettingCollection<? extends E> elements) {
    return addAll(elements);
  }

  /** The same as {@link #insert}. */
  public boolean input(long index, E element) {
    return insert(index, element);
  }

  /** The same as {@link #nullInsert}. */
  public boolean nullInput(long index) {
    return nullInsert(index);
  }

  /** The same as {@code insertAll}. */
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public final long inputAll(long index, E... elements) {
    return insertAll(index, elements);
  }

  /** The same as {@code insertAll}. */
  public long inputAll(long index, E[] elements, int offset, int length) {
    return insertAll(index, elements, offset, length);
  }

  /** The same as {@code insertAll}. */
  public long inputAll(long index, XGettingCollection<? extends E> elements) {
    return insertAll(index, elements);
  }

  /** The same as {@link #prepend}. */
  public boolean preput(E element) {
    return prepend(element);
  }

  /** The same as {@link #nullPrepend}. */
  public boolean nullPreput() {
    return nullPrepend();
  }

  /** The same as {@code prependAll}. */
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public final BulkList<E> preputAll(E... elements) {
    return prependAll(elements);
  }

  /** The same as {@code prependAll}. */
  public BulkList<E> preputAll(E[] elements, int offset, int length) {
    return prependAll(elements, offset, length);
  }

  /** The same as {@code prependAll}. */
  public BulkList<E> preputAll(XGettingCollection<? extends E> elements) {
    return prependAll(elements);
  }

  /** Removes and returns the element at an index. */
  public E removeAt(long index) {
    E removed = at(index);
    removeRange(index, 1);
    return removed;
  }

  /**
   * Removes and returns the last element.
   *
   * @throws IndexOutOfBoundsException if there is none
   */
  public E pop() {
    return removeAt(size - 1L);
  }

  /** Removes and returns the last element, or returns null. */
  public @Nullable E pick() {
    return isEmpty() ? null : pop();
  }

  /** Removes a run of elements. */
  public BulkList<E> removeRange(long offset, long length) {
    int end = (int) (checkFromIndexSize(offset, length, size) + length);
    System.arraycopy(array, end, array, (int) offset, size - end);
    cutTo(size - (int) length);
    return this;
  }

  /** Removes all but a run of elements. */
  public BulkList<E> retainRange(long offset, long length) {
    cutTo((int) (checkFromIndexSize(offset, length, size) + length));
    return removeRange(0, offset);
  }

  /** The indices can be in any order, and one that is repeated counts once. */
  public long removeSelection(long[] indices) {
    BitSet selected = new BitSet();
    for (long index : indices) {
      selected.set((int) checkIndex(index, size));
    }
    return removeSelected(selected);
  }

  /** {@link #copySelection}, and then {@link #removeSelection}. */
  public <T extends Consumer<? super E>> T moveSelection(T target, long... indices) {
    copySelection(target, indices);
    removeSelection(indices);
    return target;
  }

  /** Tests all elements before it removes any, so nothing changes if the predicate throws. */
  @Override
  public long removeBy(Predicate<? super E> predicate) {
    BitSet selected = new BitSet();
    for (int index = 0, end = size; index < end; index++) {
      if (predicate.test(at(index))) {
        selected.set(index);
      }
    }
    return removeSelected(selected);
  }

  private long removeSelected(BitSet selected) {
    int kept = 0;
    for (int index = 0; index < size; index++) {
      if (!selected.get(index)) {
        array[kept++] = array[index];
      }
    }
    cutTo(kept);
    return selected.cardinality();
  }

  @Override
  public void clear() {
    cutTo(0);
  }

  private void cutTo(int newSize) {
    Arrays.fill(array, newSize, size, null);
    size = newSize;
  }
}
