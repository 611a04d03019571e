package dev.heapstone.base.internal.views;

import dev.heapstone.base.XSequence;
import org.jspecify.annotations.Nullable;

/** An immutable list: the view of a copy that nobody else has. */
public final class ConstList<E extends @Nullable Object> extends ListView<E> {
  public ConstList(XSequence<E> copy) {
    super(copy, 0, END);
  }

  @Override
  public XSequence<E> immure() {
    return this;
  }
}
