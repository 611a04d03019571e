package dev.heapstone.base.internal.views;

import dev.heapstone.base.XGettingCollection;
import org.jspecify.annotations.Nullable;

/** An immutable set: the view of a copy that nobody else has. */
public final class ConstSet<E extends @Nullable Object> extends SetView<E> {
  public ConstSet(XGettingCollection<E> copy) {
    super(copy);
  }

  @Override
  public XGettingCollection<E> immure() {
    return this;
  }
}
