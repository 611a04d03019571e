package dev.heapstone.base;

import dev.heapstone.base.internal.views.Identity;
import org.jspecify.annotations.Nullable;

/** Decides whether two elements count as one. {@code Objects::equals} compares by value. */
@FunctionalInterface
public interface Equalator<T extends @Nullable Object> {
  /** Whether the two count as one. */
  boolean equal(T first, T second);

  /** Compares by {@code ==}. */
  @SuppressWarnings("unchecked") // it takes any object
  static <T extends @Nullable Object> Equalator<T> identity() {
    return (Equalator<T>) Identity.INSTANCE;
  }
}
