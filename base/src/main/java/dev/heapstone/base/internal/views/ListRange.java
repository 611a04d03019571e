package dev.heapstone.base.internal.views;

import static java.util.Objects.checkIndex;

import dev.heapstone.base.XSettingList;
import org.jspecify.annotations.Nullable;

/** A view of some positions of a list, which writes through. */
public final class ListRange<E extends @Nullable Object> extends ListView<E>
    implements XSettingList<E> {
  public ListRange(XSettingList<E> source, long from, long to) {
    super(source, from, to);
  }

  @Override
  public E setGet(long index, E element) {
    return ((XSettingList<E>) source).setGet(from + checkIndex(index, size()), element);
  }
}
