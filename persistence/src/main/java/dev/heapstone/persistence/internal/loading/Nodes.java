package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.PageLayout;
import dev.heapstone.base.internal.collections.PagedArray;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.StoredTypes;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.registry.Registry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The entities that a load has met, numbered in that order. A node is a row of numbers, so that a
 * load of millions makes no object for each, and a look at one costs one read from main memory.
 */
final class Nodes {
  /** The flag of a node whose instance the application has brought. */
  static final int GIVEN = 1;

  /** The flag of a node whose handler lets application code look at its referents. */
  static final int INSPECTING = 2;

  /** The flag of a node that is built for good. */
  static final int DONE = 4;

  /** The flag of a node that the {@link Shortcut} has begun to create. */
  static final int TRIED = 8;

  /** The flag of a node that it has created. Others hold that instance for good. */
  static final int CREATED = 16;

  // A row.
  private static final int TYPE = 0;
  private static final int CHUNK = 1;
  private static final int START = 2;
  private static final int FIRST_EDGE = 3;
  private static final int NEEDED_END = 4;
  private static final int EDGE_END = 5;
  private static final int MARK = 6;
  private static final int FLAGS = 7;
  private static final int ROW = 8;

  private static final int MOST = 250_000_000;
  private static final int FIRST_CAPACITY = 8;
  private static final int NEIGHBOURS = 32;
  private static final int PAGE_SIZE = 1 << Registry.PAGE_BITS;

  /** The position after a page's ids, which has the value 1 if any of them may be in memory. */
  private static final int IN_MEMORY = PAGE_SIZE;

  private static final PageLayout LAYOUT = new PageLayout(PAGE_SIZE + 1, 1);

  private final Registry registry;
  private final StoredTypes types;
  private final long highestId;

  /** For each id, its node plus one, in pages of {@link #LAYOUT}. */
  private final LongMap<int[]> byId = new LongMap<>();

  /** The nodes whose instance does not enter the registry, as it was there before, say. */
  private final IntList unregistered = new IntList();

  private final List<byte[]> chunks = new ArrayList<>();
  private int[] rows = new int[FIRST_CAPACITY * ROW];

  int size;
  long[] ids = new long[FIRST_CAPACITY];
  final PagedArray instances = new PagedArray();

  /** The node for each reference in each record, in order. */
  final IntList edges = new IntList();

  Nodes(Loader loader, long highestId) {
    registry = loader.registry;
    types = loader.types;
    this.highestId = highestId;
  }

  /** The node with an id, or -1. */
  int find(long id) {
    return value(page(id), at(id)) - 1;
  }

  /** The node with an id, which is added if need be, with its instance if that is in memory. */
  int reach(long id) {
    int[] page = page(id);
    int node = value(page, at(id)) - 1;
    if (node < 0) {
      Object inMemory = value(page, IN_MEMORY) == 0 ? null : registry.get(id);
      node = add(page, id);
      if (inMemory != null) {
        instances.set(node, inMemory);
        setMark(node, Walk.TAKEN);
        set(node, DONE);
        leaveUnregistered(node);
      }
    }
    return node;
  }

  /** Adds a node that is to be loaded into the application's instance. */
  int addGiven(long id, Object instance) {
    int node = add(page(id), id);
    instances.set(node, instance);
    set(node, GIVEN);
    return node;
  }

  private int[] page(long id) {
    int[] page = byId.get(id >> Registry.PAGE_BITS);
    return page != null ? page : addPage(id);
  }

  /** Only a load enters the ids committed before it began, so one question does for their page. */
  private int[] addPage(long id) {
    int[] page = LAYOUT.newPage(isAmongNeighbours(id) ? PAGE_SIZE : 1);
    if ((id | (PAGE_SIZE - 1)) > highestId || registry.hasPageOf(id)) {
      page = setValue(page, id, IN_MEMORY, 1);
    }
    byId.put(id >> Registry.PAGE_BITS, page);
    return page;
  }

  /** Whether the latest nodes all lie near an id. Its page will then most likely fill up. */
  private boolean isAmongNeighbours(long id) {
    for (int node = size - NEIGHBOURS; node < size; node++) {
      if (node < 0 || Math.abs(id - ids[node]) > PAGE_SIZE) {
        return false;
      }
    }
    return true;
  }

  private static int value(int[] page, int position) {
    int row = LAYOUT.find(page, position);
    return row < 0 ? 0 : page[row];
  }

  /** Sets a value in an id's page, and returns that page, which may have been replaced. */
  private int[] setValue(int[] page, long id, int position, int value) {
    int[] withRow = LAYOUT.withRow(page, position);
    withRow[LAYOUT.find(withRow, position)] = value;
    if (withRow != page) {
      byId.put(id >> Registry.PAGE_BITS, withRow);
    }
    return withRow;
  }

  private static int at(long id) {
    return (int) id & (PAGE_SIZE - 1);
  }

  private int add(int[] page, long id) {
    if (size == ids.length) {
      grow(0);
    }
    ids[size] = id;
    setMark(size, Walk.WAITING);
    setValue(page, id, at(id), size + 1);
    return size++;
  }

  /** Makes room for about this many more at once, as for the elements of a list. */
  void expect(int more) {
    if (more > ids.length && size < MOST) {
      grow((long) size + more);
    }
  }

  /** In few steps, as fresh memory is slow. No load has more nodes than there are ids. */
  private void grow(long wanted) {
    if (size == MOST) {
      throw new PersistenceException(
          "One load reaches more than " + MOST + " objects. Put some behind a Lazy.");
    }
    int capacity =
        (int)
            Math.min(
                MOST,
                Math.max(
                    ids.length + 1,
                    Math.min(Math.max(4L * size, wanted), Math.max(size + size / 2, highestId))));
    rows = Arrays.copyOf(rows, capacity * ROW);
    instances.reserve(capacity);
    ids = Arrays.copyOf(ids, capacity);
  }

  /** Gives a node its record, whose first field is at {@code start}. */
  void setRecord(int node, int type, byte[] bytes, int start) {
    if (chunks.isEmpty() || chunks.get(chunks.size() - 1) != bytes) {
      chunks.add(bytes);
    }
    rows[node * ROW + TYPE] = type;
    rows[node * ROW + CHUNK] = chunks.size() - 1;
    rows[node * ROW + START] = start;
  }

  /** Gives a node its edges, and the number of them that it needs to be created. */
  void setEdges(int node, int first, int needed, int all) {
    rows[node * ROW + FIRST_EDGE] = first;
    rows[node * ROW + NEEDED_END] = first + needed;
    rows[node * ROW + EDGE_END] = first + all;
  }

  int firstEdge(int node) {
    return rows[node * ROW + FIRST_EDGE];
  }

  /** The end of the edges to what must exist before a node can be created. */
  int neededEnd(int node) {
    return rows[node * ROW + NEEDED_END];
  }

  int edgeEnd(int node) {
    return rows[node * ROW + EDGE_END];
  }

  /** See {@link Walk}. */
  int mark(int node) {
    return rows[node * ROW + MARK];
  }

  void setMark(int node, int mark) {
    rows[node * ROW + MARK] = mark;
  }

  /** Whether a node has one of these flags. */
  boolean is(int node, int flags) {
    return (rows[node * ROW + FLAGS] & flags) != 0;
  }

  void set(int node, int flag) {
    rows[node * ROW + FLAGS] |= flag;
  }

  void leaveUnregistered(int node) {
    unregistered.add(node);
  }

  /** Keeps only the instances that are to enter the registry. */
  void dropUnregistered() {
    for (int i = 0; i < unregistered.size(); i++) {
      instances.set(unregistered.get(i), null);
    }
  }

  TypeHandler handler(int node) {
    return types.way(rows[node * ROW + TYPE]).handler();
  }

  /** Whether a node can only be created from its record's content, or from other nodes. */
  boolean isLate(int node) {
    return (neededEnd(node) > firstEdge(node)
            || handler(node).shape() == TypeHandler.Shape.IMMUTABLE)
        && !is(node, GIVEN | CREATED);
  }

  /**
   * Points a reader at a node's record. Finding its edges has checked that it stays within its end.
   */
  RecordReader open(int node, RecordReader reader) {
    byte[] bytes = chunks.get(rows[node * ROW + CHUNK]);
    return reader.at(ids[node], bytes, rows[node * ROW + START], bytes.length, firstEdge(node));
  }
}
