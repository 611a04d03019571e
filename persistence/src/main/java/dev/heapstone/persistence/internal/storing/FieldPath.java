package dev.heapstone.persistence.internal.storing;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.handler.TypeHandler;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The way to an object, such as {@code Shop.orders[17].worker}. It is built from its end. */
public final class FieldPath {
  /** A long path shows this many steps at each end. */
  public static final int SHOWN = 8;

  private record Step(Object owner, TypeHandler handler, Object referent) {
    String describe() {
      try {
        return handler.stepTo(referent, owner);
      } catch (ConcurrentModificationException e) {
        return ".?";
      }
    }
  }

  private final List<Step> backwards = new ArrayList<>();
  private @Nullable Object first;

  FieldPath(@Nullable Object end) {
    first = end;
  }

  void addOwner(Object owner, TypeHandler handler) {
    if (first != null) {
      backwards.add(new Step(owner, handler, first));
    }
    first = owner;
  }

  @Override
  public String toString() {
    return format(
        requireNonNull(first),
        backwards.size(),
        i -> backwards.get(backwards.size() - 1 - i).describe());
  }

  /** A path of so many steps from an object. */
  public static String format(Object start, int length, IntFunction<String> step) {
    Class<?> type = start.getClass();
    StringBuilder path =
        new StringBuilder(type.isAnonymousClass() ? type.getName() : type.getSimpleName());
    for (int i = 0; i < length; i++) {
      if (i < SHOWN || i >= length - SHOWN) {
        path.append(step.apply(i));
      } else if (i == SHOWN) {
        path.append(" (").append(length - 2 * SHOWN).append(" more steps) ");
        i = length - SHOWN - 1;
      }
    }
    return path.toString();
  }
}
