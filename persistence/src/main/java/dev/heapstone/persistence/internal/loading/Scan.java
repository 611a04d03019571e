package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.Frontier;
import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.internal.changes.Upgrade;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.handler.StoredTypes;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.HeapGrowth;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;

/**
 * Reads the records of a load's nodes, and finds their edges and so further nodes. It goes in the
 * order that a store writes in, and runs no application code.
 */
final class Scan {
  private final Nodes nodes;
  private final TypeDictionary dictionary;
  private final StoredTypes types;
  private final RecordStore store;
  private final RecordSource source;
  private final Frontier frontier = new Frontier();
  private final LongList ids = new LongList();

  /** The record that was last opened, from its first field on. */
  final ByteSource body = new ByteSource();

  /** The nodes that are {@link Nodes#INSPECTING}. */
  final IntList inspecting = new IntList();

  /** The start and the end of each window that was read. */
  final IntList windows = new IntList();

  /** Also true after it has failed. */
  boolean running;

  final HeapGrowth growth = new HeapGrowth();

  Scan(Nodes nodes, Loader loader, RecordStore store) {
    this.nodes = nodes;
    dictionary = loader.dictionary;
    types = loader.types;
    this.store = store;
    source = store.source();
  }

  /** Reads all that the nodes so far reach. */
  void run() {
    running = true;
    while (frontier.advance(nodes.size)) {
      readWindow(frontier.start(), frontier.end());
    }
    running = false;
  }

  /**
   * In short loops, which the JIT compiler is soon done with, and whose reads from memory overlap.
   */
  private void readWindow(int start, int end) {
    windows.add(start);
    windows.add(end);
    announce(start, end);
    readRecords(start, end);
    addEdges();
  }

  private void announce(int start, int end) {
    ids.truncate(0);
    for (int node = start; node < end; node++) {
      if (!nodes.is(node, Nodes.DONE)) {
        ids.add(nodes.ids[node]);
      }
    }
    source.expect(ids.toArray());
    ids.truncate(0);
  }

  private void readRecords(int start, int end) {
    for (int node = start; node < end; node++) {
      if (!nodes.is(node, Nodes.DONE)) {
        read(node);
      }
    }
  }

  private void addEdges() {
    nodes.expect(ids.size());
    for (int i = 0; i < ids.size(); i++) {
      nodes.edges.add(nodes.reach(ids.get(i)));
    }
  }

  /** Opens an id's record, in the layout of its class today, and returns its type number. */
  int open(long id) {
    if (!source.read(id, body)) {
      throw Loader.missing(id);
    }
    try {
      int type = body.readAtMost(Integer.MAX_VALUE);
      Upgrade upgrade = types.way(type).upgrade();
      if (upgrade != null) {
        upgrade.apply(id, body, this::openOther);
      }
      return type;
    } catch (RuntimeException | LinkageError e) {
      throw Builder.failure(id, "", e);
    }
  }

  private TypeDefinition openOther(long id, ByteSource other) {
    if (!source.read(id, other)) {
      throw Loader.missing(id);
    }
    return dictionary.definition(other.readUnsigned());
  }

  private void read(int node) {
    int type = open(nodes.ids[node]);
    nodes.setRecord(node, type, body.array(), body.position());
    growth.addRecord(nodes.ids[node], body.remaining());
    TypeHandler handler = types.way(type).handler();
    try {
      if (handler.loadsReferents()) {
        findReferents(node, handler);
      }
    } catch (RuntimeException e) {
      throw Builder.failure(nodes.ids[node], "", e);
    }
  }

  private void findReferents(int node, TypeHandler handler) {
    long id = nodes.ids[node];
    int before = ids.size();
    int inOptions =
        References.inFields(handler.definition(), handler.neededFields(), id, body, ids);
    int inKeys = References.inColumns(handler.definition(), id, store.highestId(), body, ids);
    int all = ids.size() - before;
    if (all > 0 && (handler.readsParts() || (inOptions + inKeys > 0 && handler.placesMembers()))) {
      nodes.set(node, Nodes.INSPECTING);
      inspecting.add(node);
    }
    int needed =
        switch (handler.shape()) {
          case OBJECT -> 0;
          case CONTAINER -> inOptions;
          case IMMUTABLE -> all;
        };
    nodes.setEdges(node, nodes.edges.size() + before, needed, all);
  }
}
