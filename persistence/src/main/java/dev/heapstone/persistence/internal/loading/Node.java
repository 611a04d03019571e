package dev.heapstone.persistence.internal.loading;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.handler.TypeHandler;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entity that a load has met. */
final class Node {
  static final Node[] NO_EDGES = {};
  private static final byte[] NO_BYTES = {};

  final long id;
  @Nullable Object instance;

  /** Whether the instance needs no more work. */
  boolean complete;

  // The record, from when the node is entered.
  @Nullable TypeHandler handler;
  byte[] bytes = NO_BYTES;
  int start;
  int end;

  /** The referents that were not complete when the record was read. */
  Node[] edges = NO_EDGES;

  /** How many of the first edges must have an instance before this can be created. */
  int needed;

  /** The copies of the instance that record constructors have kept in its place. */
  List<Object> copies = List.of();

  /** The kind of walk that is to enter this node next, if any. */
  Walk.@Nullable Kind awaits;

  /** Where this is on the stack of the walk that entered it. */
  int position;

  Node(long id) {
    this.id = id;
  }

  TypeHandler handler() {
    return requireNonNull(handler);
  }

  /** Lets go of all that only building needs. */
  void markComplete() {
    complete = true;
    edges = NO_EDGES;
    if (!handler().placesMembers()) {
      bytes = NO_BYTES;
    }
  }
}
