package dev.heapstone.base.internal.views;

import dev.heapstone.base.Equalator;
import org.jspecify.annotations.Nullable;

/** {@link Equalator#identity}. It is no lambda, so that it can be stored. */
public final class Identity implements Equalator<@Nullable Object> {
  public static final Equalator<?> INSTANCE = new Identity();

  private Identity() {}

  @Override
  public boolean equal(@Nullable Object first, @Nullable Object second) {
    return first == second;
  }
}
