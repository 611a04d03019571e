package dev.heapstone.base.internal.views;

import static java.util.Objects.checkIndex;
import static java.util.Objects.requireNonNull;

import dev.heapstone.base.Equalator;
import dev.heapstone.base.XSequence;
import org.jspecify.annotations.Nullable;

/** A read-only view of some positions of a sequence, whichever elements are there by now. */
public class ListView<E extends @Nullable Object> implements XSequence<E> {
  /** The upper bound of a view that grows and shrinks with its source. */
  public static final long END = -1;

  public final XSequence<E> source;
  public final long from;
  public final long to;

  /** Does not look into the source, which a load may not have filled yet. */
  public ListView(XSequence<E> source, long from, long to) {
    this.source = requireNonNull(source, "source");
    this.from = from;
    this.to = to;
  }

  /** Positions that the source has lost are left out. */
  @Override
  public long size() {
    return Math.max(0, (to == END ? source.size() : Math.min(to, source.size())) - from);
  }

  @Override
  public E at(long index) {
    return source.at(from + checkIndex(index, size()));
  }

  @Override
  public Equalator<? super E> equality() {
    return source.equality();
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof XSequence<?> sequence && old().equals(sequence.old());
  }

  @Override
  public final int hashCode() {
    return old().hashCode();
  }

  @Override
  public String toString() {
    return old().toString();
  }
}
