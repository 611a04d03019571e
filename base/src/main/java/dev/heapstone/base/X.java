package dev.heapstone.base;

import java.util.Arrays;

/** Makes sequences. */
public final class X {
  private X() {}

  /** The elements in their order, each once. */
  @SafeVarargs
  @SuppressWarnings("varargs") // the array is only read
  public static <E> XSequence<E> Enum(E... elements) {
    return new XSequence<>(Arrays.stream(elements).distinct().toList());
  }
}
