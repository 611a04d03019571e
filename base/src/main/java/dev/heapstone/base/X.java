package dev.heapstone.base;

import java.util.Arrays;

/** Makes sequences. */
public final class X {
  private X() {}

  /**
   * An immutable sequence of the elements in their order, without those that equal an earlier one.
   */
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public static <E> XSequence<E> Enum(E... elements) {
    return BulkList.<E>New(Arrays.stream(elements).distinct().toList()).immure();
  }
}
