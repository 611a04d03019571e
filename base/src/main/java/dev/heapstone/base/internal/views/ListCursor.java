package dev.heapstone.base.internal.views;

import java.util.List;
import java.util.ListIterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Walks a list by index. Unlike the JDK's iterators, it just ends if the list shrinks under it. */
final class ListCursor<E extends @Nullable Object> implements ListIterator<E> {
  private static final int NONE = -1;

  private final List<E> list;
  private int next;
  private int current = NONE;

  ListCursor(List<E> list, int next) {
    this.list = list;
    this.next = next;
  }

  @Override
  public boolean hasNext() {
    return next < list.size();
  }

  @Override
  public boolean hasPrevious() {
    return next > 0;
  }

  @Override
  public int nextIndex() {
    return next;
  }

  @Override
  public int previousIndex() {
    return next - 1;
  }

  @Override
  public E next() {
    E element = visit(next);
    next++;
    return element;
  }

  @Override
  public E previous() {
    E element = visit(next - 1);
    next--;
    return element;
  }

  private E visit(int index) {
    if (index < 0 || index >= list.size()) {
      throw new NoSuchElementException("A list of " + list.size() + " has no element " + index);
    }
    current = index;
    return list.get(index);
  }

  @Override
  public void set(E element) {
    list.set(current(), element);
  }

  @Override
  public void remove() {
    list.remove(current());
    next = current;
    current = NONE;
  }

  @Override
  public void add(E element) {
    list.add(next, element);
    next++;
    current = NONE;
  }

  private int current() {
    if (current == NONE) {
      throw new IllegalStateException("Call next() or previous() first");
    }
    return current;
  }
}
