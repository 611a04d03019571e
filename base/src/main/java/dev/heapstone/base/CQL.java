package dev.heapstone.base;

import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A query that maps elements. For anything more, use a stream. */
public final class CQL<E> {
  private final Supplier<Stream<E>> elements;

  private CQL(Supplier<Stream<E>> elements) {
    this.elements = elements;
  }

  /** A query that gives all elements of a source. */
  public static <E> CQL<E> from(Iterable<E> source) {
    return new CQL<>(() -> StreamSupport.stream(source.spliterator(), false));
  }

  /** A query that gives the function's result for each of this one's elements. */
  public <R> CQL<R> project(Function<? super E, ? extends R> projection) {
    return new CQL<>(() -> elements.get().map(projection));
  }

  /** Reads the source now, and returns an immutable sequence. */
  public XSequence<E> execute() {
    return BulkList.<E>New(elements.get().toList()).immure();
  }
}
