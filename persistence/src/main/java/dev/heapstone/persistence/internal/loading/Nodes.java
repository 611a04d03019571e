package dev.heapstone.persistence.internal.loading;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The entities that a load has met, numbered in that order. They are kept in columns, so that a
 * load of millions makes no object for each beside the entity itself.
 */
final class Nodes {
  private static final int PAGE_BITS = 7;
  private static final int MOST = 1 << 30;
  private static final int FIRST_CAPACITY = 8;

  /** For each id, its node plus one. */
  private final LongMap<int[]> byId = new LongMap<>();

  int size;
  long[] ids = new long[FIRST_CAPACITY];
  @Nullable Object[] instances = new Object[FIRST_CAPACITY];

  /** The nodes whose instance the application has brought. */
  final LongSet given = new LongSet();

  /** See {@link Walk}. */
  int[] marks = new int[FIRST_CAPACITY];

  /** Nodes are read in order. The other columns are set for this many. */
  int read;

  /** Null for an entity that was in memory before. */
  private @Nullable TypeHandler[] handlers = new TypeHandler[FIRST_CAPACITY];

  private byte[][] bytes = new byte[FIRST_CAPACITY][];
  private int[] starts = new int[FIRST_CAPACITY];

  /** Where a node's edges start, which is where those of the node before it end. */
  int[] firstEdges = new int[FIRST_CAPACITY + 1];

  /** The end of the edges to what must exist before a node can be created. */
  int[] neededEnds = new int[FIRST_CAPACITY];

  /** The node for each reference in each record, in order. */
  final IntList edges = new IntList();

  private final long highestId;

  Nodes(long highestId) {
    this.highestId = highestId;
  }

  /** The node with an id, or -1. */
  int find(long id) {
    int[] page = byId.get(id >> PAGE_BITS);
    return page == null ? -1 : page[at(id)] - 1;
  }

  int add(long id, @Nullable Object instance, int mark) {
    int[] page = byId.get(id >> PAGE_BITS);
    if (page == null) {
      page = new int[1 << PAGE_BITS];
      byId.put(id >> PAGE_BITS, page);
    }
    if (size == neededEnds.length) {
      // Few steps, as fresh memory is slow. No load has more nodes than there are ids.
      grow((int) Math.min(4L * size, Math.max(size + size / 2, Math.min(highestId, MOST))));
    }
    ids[size] = id;
    instances[size] = instance;
    marks[size] = mark;
    page[at(id)] = size + 1;
    return size++;
  }

  private static int at(long id) {
    return (int) id & ((1 << PAGE_BITS) - 1);
  }

  private void grow(int capacity) {
    ids = Arrays.copyOf(ids, capacity);
    instances = Arrays.copyOf(instances, capacity);
    marks = Arrays.copyOf(marks, capacity);
    handlers = Arrays.copyOf(handlers, capacity);
    bytes = Arrays.copyOf(bytes, capacity);
    starts = Arrays.copyOf(starts, capacity);
    firstEdges = Arrays.copyOf(firstEdges, capacity + 1);
    neededEnds = Arrays.copyOf(neededEnds, capacity);
  }

  /** The next node is read, and the edges added since the last are its own. */
  void addRecord(TypeHandler handler, byte[] array, int start, int needed) {
    handlers[read] = handler;
    bytes[read] = array;
    starts[read] = start;
    neededEnds[read] = firstEdges[read] + needed;
    skipRecord();
  }

  /** The next node needs no reading. */
  void skipRecord() {
    firstEdges[++read] = edges.size();
  }

  /** Whether a node has a record to be built from. */
  boolean hasRecord(int node) {
    return handlers[node] != null;
  }

  TypeHandler handler(int node) {
    return requireNonNull(handlers[node]);
  }

  /** Whether a node can only be created from its record's content, or from other nodes. */
  boolean isLate(int node) {
    return (neededEnds[node] > firstEdges[node]
            || handler(node).shape() == TypeHandler.Shape.IMMUTABLE)
        && !given.contains(node);
  }

  /**
   * Points a reader at a node's record. Finding its edges has checked that it stays within its end.
   */
  RecordReader open(int node, RecordReader reader) {
    return reader.at(ids[node], bytes[node], starts[node], bytes[node].length, firstEdges[node]);
  }
}
