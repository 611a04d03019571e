package dev.heapstone.base;

import java.util.AbstractList;
import java.util.List;

/** An unmodifiable list. */
public final class XSequence<E> extends AbstractList<E> {
  private final List<E> elements;

  XSequence(List<E> elements) {
    this.elements = elements;
  }

  @Override
  public E get(int index) {
    return elements.get(index);
  }

  @Override
  public int size() {
    return elements.size();
  }
}
