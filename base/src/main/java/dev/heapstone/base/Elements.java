package dev.heapstone.base;

import static java.util.Objects.checkFromIndexSize;

import dev.heapstone.base.internal.views.Identity;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the collections' methods have in common. */
final class Elements {
  private Elements() {}

  /** Null, for the methods that a caller only uses if the elements can be null. */
  @SuppressWarnings({"NullAway", "TypeParameterUnusedInFormals"})
  static <E extends @Nullable Object> E none() {
    return null;
  }

  /** Tests for the elements that a collection has now. By identity that takes constant time. */
  static <E extends @Nullable Object> Predicate<E> among(
      XGettingCollection<? extends E> samples, Equalator<? super E> equalator) {
    if (equalator instanceof Identity) {
      return OpenAdressingMiniSet.<E>New(samples)::contains;
    }
    BulkList<E> copy = BulkList.New(samples);
    return element -> copy.containsSearched(sample -> equalator.equal(element, sample));
  }

  /** Passes each element unless it has passed an equal one. */
  static <E extends @Nullable Object> Predicate<E> unseen(Equalator<? super E> equalator) {
    if (equalator instanceof Identity) {
      return new OpenAdressingMiniSet<E>()::add;
    }
    BulkList<E> seen = new BulkList<>();
    return element ->
        !seen.containsSearched(earlier -> equalator.equal(earlier, element)) && seen.add(element);
  }

  /** A view of a part of an array. */
  static <E extends @Nullable Object> XSequence<E> of(E[] array, int offset, int length) {
    checkFromIndexSize(offset, length, array.length);
    return new ArrayAccessor<E>(array).view(offset, offset + length);
  }

  /** The power of two that holds a count, or the limit if that is lower. */
  static int capacityFor(long count, int limit) {
    if (count < 0 || count > limit) {
      throw new IllegalArgumentException(
          "A capacity must be from 0 to " + limit + ", but is " + count);
    }
    return count <= 1 ? 1 : (int) Math.min(Long.highestOneBit(count - 1) << 1, limit);
  }
}
