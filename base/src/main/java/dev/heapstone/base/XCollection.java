package dev.heapstone.base;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A collection that grows and shrinks. A method that removes several elements returns their count.
 * Each {@code put} is the {@code add} of the same shape, as an element can only replace itself.
 */
public interface XCollection<E extends @Nullable Object>
    extends XGettingCollection<E>, Consumer<E> {
  @Override
  XCollection<E> copy();

  /** Returns false if this is a set that has the element. */
  boolean add(E element);

  /** Removes the elements that pass. */
  long removeBy(Predicate<? super E> predicate);

  /** Removes all elements, and keeps the capacity. */
  void clear();

  /** How many elements it can hold before it must grow. */
  long currentCapacity();

  /**
   * Makes room for this many elements in all.
   *
   * @throws IllegalArgumentException if that is above the {@link #maximumCapacity}
   */
  XCollection<E> ensureCapacity(long capacity);

  /** Gives up spare capacity, and returns the capacity that is left. */
  long optimize();

  /** How many more elements it can hold before it must grow. */
  default long currentFreeCapacity() {
    return currentCapacity() - size();
  }

  /** Makes room for this many more elements. */
  default XCollection<E> ensureFreeCapacity(long free) {
    return ensureCapacity(size() + Math.min(free, Long.MAX_VALUE - size()));
  }

  /** Removes all elements, and goes back to the capacity of a new collection. */
  default void truncate() {
    clear();
    optimize();
    ensureCapacity(1);
  }

  /** Discards {@link #hasVolatileElements volatile elements} that are gone, and counts them. */
  default long consolidate() {
    return 0;
  }

  @Override
  default void accept(E element) {
    add(element);
  }

  /** Adds null. */
  default boolean nullAdd() {
    return add(Elements.none());
  }

  /** Adds elements in their order. */
  @SuppressWarnings("unchecked") // the array is only read
  default XCollection<E> addAll(E... elements) {
    return addAll(elements, 0, elements.length);
  }

  /** Adds a part of an array. */
  default XCollection<E> addAll(E[] elements, int offset, int length) {
    return addAll(Elements.of(elements, offset, length));
  }

  /** Adds the elements of a collection, which may be this one. */
  default XCollection<E> addAll(XGettingCollection<? extends E> elements) {
    return elements.copyTo(this);
  }

  /** The same as {@link #add}. */
  default boolean put(E element) {
    return add(element);
  }

  /** The same as {@link #nullAdd}. */
  default boolean nullPut() {
    return nullAdd();
  }

  /** The same as {@code addAll}. */
  @SuppressWarnings("unchecked") // the array is only read
  default XCollection<E> putAll(E... elements) {
    return addAll(elements);
  }

  /** The same as {@code addAll}. */
  default XCollection<E> putAll(E[] elements, int offset, int length) {
    return addAll(elements, offset, length);
  }

  /** The same as {@code addAll}. */
  default XCollection<E> putAll(XGettingCollection<? extends E> elements) {
    return addAll(elements);
  }

  /** Removes the first equal element, and returns whether there was one. */
  default boolean removeOne(E element) {
    long before = size();
    retrieve(element);
    return size() < before;
  }

  /** Removes all equal elements. */
  default long remove(E element) {
    return removeBy(own -> equality().equal(own, element));
  }

  /** Removes each null. */
  default long nullRemove() {
    return remove(Elements.none());
  }

  /** Removes the elements that the other collection has. */
  default long removeAll(XGettingCollection<? extends E> elements) {
    return removeBy(Elements.<E>among(elements, equality()));
  }

  /** Removes the elements that the other collection does not have. */
  default long retainAll(XGettingCollection<? extends E> elements) {
    return removeBy(Elements.<E>among(elements, equality()).negate());
  }

  /** Keeps the first of each group of equal elements. */
  default long removeDuplicates() {
    return removeDuplicates(equality());
  }

  /** The same, by another equality. */
  default long removeDuplicates(Equalator<? super E> equalator) {
    return removeBy(Elements.<E>unseen(equalator).negate());
  }

  /** Removes and returns the first equal element, or returns null. */
  default @Nullable E retrieve(E element) {
    return retrieveBy(own -> equality().equal(own, element));
  }

  /** Removes and returns the first element that passes, or returns null. */
  default @Nullable E retrieveBy(Predicate<? super E> predicate) {
    for (Iterator<E> elements = iterator(); elements.hasNext(); ) {
      E element = elements.next();
      if (predicate.test(element)) {
        elements.remove();
        return element;
      }
    }
    return null;
  }

  /**
   * Removes and returns the first element.
   *
   * @throws NoSuchElementException if there is none
   */
  default E fetch() {
    E element = get();
    removeOne(element);
    return element;
  }

  /** Removes and returns the first element, or returns null. */
  default @Nullable E pinch() {
    return isEmpty() ? null : fetch();
  }

  /** Hands over the elements that pass, and then removes them. If the target throws, all stay. */
  default <T extends Consumer<? super E>> T moveTo(T target, Predicate<? super E> predicate) {
    removeBy(
        element -> {
          boolean moves = predicate.test(element);
          if (moves) {
            target.accept(element);
          }
          return moves;
        });
    return target;
  }

  /** {@link #moveTo Moves} all elements. */
  default <T extends Consumer<? super E>> T process(T target) {
    return moveTo(target, element -> true);
  }
}
