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

  public static <E> CQL<E> from(Iterable<E> source) {
    return new CQL<>(() -> StreamSupport.stream(source.spliterator(), false));
  }

  public <R> CQL<R> project(Function<? super E, ? extends R> projection) {
    return new CQL<>(() -> elements.get().map(projection));
  }

  public XSequence<E> execute() {
    return BulkList.<E>New(elements.get().toList()).immure();
  }
}
