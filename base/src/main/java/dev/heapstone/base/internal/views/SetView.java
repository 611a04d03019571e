package dev.heapstone.base.internal.views;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.XGettingCollection;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A read-only view of an identity set. */
public class SetView<E extends @Nullable Object> implements XGettingCollection<E> {
  public final XGettingCollection<E> source;

  public SetView(XGettingCollection<E> source) {
    this.source = requireNonNull(source, "source");
  }

  @Override
  public long size() {
    return source.size();
  }

  @Override
  public boolean contains(E element) {
    return source.contains(element);
  }

  @Override
  public boolean containsId(E element) {
    return source.containsId(element);
  }

  @Override
  public Iterator<E> iterator() {
    return Collections.unmodifiableCollection(source.old()).iterator();
  }

  @Override
  public XGettingCollection<E> copy() {
    return source.copy();
  }

  @Override
  public XGettingCollection<E> view() {
    return this;
  }

  @Override
  public XGettingCollection<E> immure() {
    return source.immure();
  }

  @Override
  public Collection<E> old() {
    return new OldSet<>(this);
  }

  @Override
  public String toString() {
    return source.toString();
  }
}
