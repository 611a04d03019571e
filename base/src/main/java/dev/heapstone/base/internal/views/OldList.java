package dev.heapstone.base.internal.views;

import static java.util.Objects.checkFromToIndex;
import static java.util.Objects.requireNonNull;

import dev.heapstone.base.BulkList;
import dev.heapstone.base.XGettingCollection;
import dev.heapstone.base.XSequence;
import dev.heapstone.base.XSettingList;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.RandomAccess;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A sequence as a {@link List}. */
public final class OldList<E extends @Nullable Object> extends AbstractList<E>
    implements RandomAccess {
  public final XSequence<E> source;

  public OldList(XSequence<E> source) {
    this.source = requireNonNull(source, "source");
  }

  /** As the JDK prints a collection, also one that holds itself. */
  static String describe(XGettingCollection<?> collection) {
    List<String> texts = new ArrayList<>();
    for (Object element : collection) {
      texts.add(element == collection ? "(this Collection)" : String.valueOf(element));
    }
    return texts.toString();
  }

  private BulkList<E> resizable() {
    if (source instanceof BulkList<E> list) {
      return list;
    }
    throw new UnsupportedOperationException("This list cannot change its size");
  }

  @Override
  public int size() {
    return source.intSize();
  }

  @Override
  public E get(int index) {
    return source.at(index);
  }

  @Override
  public E set(int index, E element) {
    if (source instanceof XSettingList<E> list) {
      return list.setGet(index, element);
    }
    throw new UnsupportedOperationException("This list is read-only");
  }

  @Override
  public void add(int index, E element) {
    resizable().insert(index, element);
  }

  @Override
  public boolean addAll(Collection<? extends E> elements) {
    return addAll(size(), elements);
  }

  @Override
  public boolean addAll(int index, Collection<? extends E> elements) {
    return resizable().insertAll(index, BulkList.<E>New(elements)) > 0;
  }

  @Override
  public E remove(int index) {
    return resizable().removeAt(index);
  }

  @Override
  public boolean removeIf(Predicate<? super E> predicate) {
    return resizable().removeBy(requireNonNull(predicate, "predicate")) > 0;
  }

  @Override
  protected void removeRange(int from, int to) {
    resizable().removeRange(from, to - from);
  }

  @Override
  public Iterator<E> iterator() {
    return listIterator(0);
  }

  @Override
  public ListIterator<E> listIterator(int index) {
    return new ListCursor<>(this, checkFromToIndex(index, size(), size()));
  }

  @Override
  public String toString() {
    return describe(source);
  }
}
