package dev.heapstone.base;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A collection that can be read. It compares elements by its {@link #equality}, which is identity
 * in all of this package's. They allow null, are not thread-safe, and do not fail fast when they
 * change during an iteration.
 *
 * <p>A method with a target hands it elements and returns it. {@link BulkList} and {@link
 * OpenAdressingMiniSet} can be targets.
 */
public interface XGettingCollection<E extends @Nullable Object> extends Iterable<E> {
  /** The number of elements. */
  long size();

  /** Another collection of the same elements, of this class unless this is a view or immutable. */
  XGettingCollection<E> copy();

  /** A read-only view, which shows later changes. */
  XGettingCollection<E> view();

  /** A copy that never changes, or this collection if it is one. */
  XGettingCollection<E> immure();

  /** A live view for the JDK's API, which allows the changes that this collection allows. */
  Collection<E> old();

  /** What its methods compare elements by. */
  default Equalator<? super E> equality() {
    return Equalator.identity();
  }

  /** The {@link #size} as an {@code int}. */
  default int intSize() {
    return Math.toIntExact(size());
  }

  /** Whether it has no element. */
  default boolean isEmpty() {
    return size() == 0;
  }

  /** The most elements that it can ever hold. */
  default long maximumCapacity() {
    return size();
  }

  /** How many more elements it can ever hold. */
  default long remainingCapacity() {
    return maximumCapacity() - size();
  }

  /** Whether it is at its {@link #maximumCapacity}. */
  default boolean isFull() {
    return remainingCapacity() == 0;
  }

  /** Whether null can be an element. */
  default boolean nullAllowed() {
    return true;
  }

  /** Whether elements can vanish without being removed, as weakly held ones do. */
  default boolean hasVolatileElements() {
    return false;
  }

  /**
   * The first element in the order of iteration.
   *
   * @throws NoSuchElementException if there is none
   */
  default E get() {
    return iterator().next();
  }

  /** Whether it has this element, by its {@link #equality}. */
  default boolean contains(E element) {
    return containsSearched(own -> equality().equal(own, element));
  }

  /** Compares by {@code ==}, whatever the {@link #equality} is. */
  default boolean containsId(E element) {
    return containsSearched(own -> own == element);
  }

  /** Whether null is an element. */
  default boolean nullContained() {
    return containsId(Elements.none());
  }

  /** Whether it has each of the other's elements, by its {@link #equality}. */
  default boolean containsAll(XGettingCollection<? extends E> elements) {
    return elements.applies(Elements.<E>among(this, equality()));
  }

  /** Whether any element passes. */
  default boolean containsSearched(Predicate<? super E> predicate) {
    requireNonNull(predicate, "predicate");
    for (E element : this) {
      if (predicate.test(element)) {
        return true;
      }
    }
    return false;
  }

  /** Whether all elements pass, which is so if there are none. */
  default boolean applies(Predicate<? super E> predicate) {
    return !containsSearched(predicate.negate());
  }

  /** How often it has this element, by its {@link #equality}. */
  default long count(E element) {
    return countBy(own -> equality().equal(own, element));
  }

  /** How many elements pass. */
  default long countBy(Predicate<? super E> predicate) {
    requireNonNull(predicate, "predicate");
    long count = 0;
    for (E element : this) {
      count += predicate.test(element) ? 1 : 0;
    }
    return count;
  }

  /** The first element that passes, or null. */
  default @Nullable E search(Predicate<? super E> predicate) {
    for (E element : this) {
      if (predicate.test(element)) {
        return element;
      }
    }
    return null;
  }

  /** The first element that is equal to the sample, or null. */
  default @Nullable E seek(E sample) {
    return search(own -> equality().equal(own, sample));
  }

  /** The first of the greatest elements, or null if there are none. */
  default @Nullable E max(Comparator<? super E> comparator) {
    return isEmpty() ? null : Collections.max(old(), comparator);
  }

  /** The first of the least elements, or null if there are none. */
  default @Nullable E min(Comparator<? super E> comparator) {
    return isEmpty() ? null : Collections.min(old(), comparator);
  }

  /** Whether the other is of this class, and has {@link #equalsContent equal content}. */
  default boolean equals(XGettingCollection<? extends E> other, Equalator<? super E> equalator) {
    return other != null && other.getClass() == getClass() && equalsContent(other, equalator);
  }

  /** Compares pair by pair in the order of iteration, so use {@link #containsAll} for sets. */
  default boolean equalsContent(
      XGettingCollection<? extends E> other, Equalator<? super E> equalator) {
    Iterator<? extends E> others = other.iterator();
    return size() == other.size() && applies(own -> equalator.equal(own, others.next()));
  }

  /** Calls the procedure with each element, and returns it. */
  default <T extends Consumer<? super E>> T iterate(T procedure) {
    forEach(procedure);
    return procedure;
  }

  /** Calls the joiner with each element and the aggregate, and returns that. */
  default <A> A join(BiConsumer<? super E, ? super A> joiner, A aggregate) {
    forEach(element -> joiner.accept(element, aggregate));
    return aggregate;
  }

  /** Hands over all elements. The target may be this collection. */
  default <T extends Consumer<? super E>> T copyTo(T target) {
    return filterTo(target, element -> true);
  }

  /** The target may be this collection: it is handed only the elements that were there before. */
  default <T extends Consumer<? super E>> T filterTo(T target, Predicate<? super E> predicate) {
    for (E element : BulkList.New(this)) {
      if (predicate.test(element)) {
        target.accept(element);
      }
    }
    return target;
  }

  /** Hands over the first of each group of equal elements. */
  default <T extends Consumer<? super E>> T distinct(T target) {
    return distinct(target, equality());
  }

  /** The same, by another equality. */
  default <T extends Consumer<? super E>> T distinct(T target, Equalator<? super E> equalator) {
    return filterTo(target, Elements.<E>unseen(equalator));
  }

  /** Hands over all of its elements, and then those of the other that it does not have. */
  default <T extends Consumer<? super E>> T union(
      XGettingCollection<? extends E> other, Equalator<? super E> equalator, T target) {
    BulkList<E> missing = BulkList.New(other);
    missing.removeBy(Elements.<E>among(this, equalator));
    return missing.copyTo(copyTo(target));
  }

  /** Hands over those of its elements that the other has too. */
  default <T extends Consumer<? super E>> T intersect(
      XGettingCollection<? extends E> other, Equalator<? super E> equalator, T target) {
    return filterTo(target, Elements.<E>among(other, equalator));
  }

  /** Hands over those of its elements that the other does not have. */
  default <T extends Consumer<? super E>> T except(
      XGettingCollection<? extends E> other, Equalator<? super E> equalator, T target) {
    return filterTo(target, Elements.<E>among(other, equalator).negate());
  }

  /** A new array of the elements, in the order of iteration. */
  default @Nullable Object[] toArray() {
    return old().toArray();
  }

  /**
   * A new array of this component type.
   *
   * @throws IllegalArgumentException if the type is primitive
   */
  @SuppressWarnings("unchecked") // the array is made of that type
  default E[] toArray(Class<E> type) {
    return old()
        .toArray((E[]) Array.newInstance(XReflect.validateNonPrimitiveType(type), intSize()));
  }
}
