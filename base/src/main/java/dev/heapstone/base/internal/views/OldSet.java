package dev.heapstone.base.internal.views;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.BulkList;
import dev.heapstone.base.XCollection;
import dev.heapstone.base.XGettingCollection;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An identity set as a {@link Set}. */
@SuppressWarnings("unchecked") // an object of another type is just not found
public final class OldSet<E extends @Nullable Object> extends AbstractSet<E> {
  public final XGettingCollection<E> source;

  public OldSet(XGettingCollection<E> source) {
    this.source = requireNonNull(source, "source");
  }

  private XCollection<E> changeable() {
    if (source instanceof XCollection<E> set) {
      return set;
    }
    throw new UnsupportedOperationException("This set is read-only");
  }

  @Override
  public int size() {
    return source.intSize();
  }

  @Override
  public Iterator<E> iterator() {
    return source.iterator();
  }

  @Override
  public boolean contains(Object element) {
    return source.contains((E) element);
  }

  @Override
  public boolean add(E element) {
    return changeable().add(element);
  }

  @Override
  public boolean remove(Object element) {
    return changeable().removeOne((E) element);
  }

  /** The inherited method compares by identity or not, depending on which is the larger. */
  @Override
  public boolean removeAll(Collection<?> elements) {
    return changeable().removeAll(BulkList.New((Collection<E>) elements)) > 0;
  }

  @Override
  public void clear() {
    changeable().clear();
  }

  @Override
  public String toString() {
    return OldList.describe(source);
  }
}
