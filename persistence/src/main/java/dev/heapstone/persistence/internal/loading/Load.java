package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.persistence.internal.registry.Registry;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One load. It first reads all records, breadth first, which is the order that they were written
 * in. Then it builds each entity after all that it refers to, and leaves cycles to {@link Cycle}.
 * So outside a cycle a record's constructor, a {@code hashCode} or a comparator sees only complete
 * objects.
 *
 * <p>Nothing enters the registry before {@link #publish}: a load that fails leaves no trace, and no
 * other thread can reach what it is building. If application code asks for a {@link
 * dev.heapstone.persistence.Lazy} while it runs, that nested load joins this one.
 */
final class Load {
  private final Loader loader;
  private final RecordSource source;
  private final RecordStore store;
  private final Nodes nodes = new Nodes();
  private final Builder builder;
  private final ByteSource body = new ByteSource();
  private final LongList referents = new LongList();

  private @Nullable HeadStart headStart;
  private int depth;
  private boolean hasNested;

  Load(Loader loader, RecordStore store) {
    this.loader = loader;
    this.store = store;
    source = store.source();
    builder = new Builder(loader, nodes);
  }

  /** Has an entity loaded into this instance, unless another one was named for it before. */
  boolean fillInPlace(long id, Object instance) {
    int node = nodes.find(id);
    if (node < 0) {
      node = nodes.add(id, instance, Walk.WAITING);
    }
    return nodes.instances[node] == instance;
  }

  Object resolve(long id) {
    if (id <= 0) {
      throw Loader.missing(id);
    }
    int node = node(id);
    while (nodes.read < nodes.size) {
      read(nodes.read);
    }
    // Below the marks of outer walks: what they have listed, but not yet built, is needed now.
    Walk walk = new Walk(nodes, false, Walk.WAITING - 1 - depth);
    if (depth == 0 && headStart == null && nodes.size >= HeadStart.WORTHWHILE) {
      headStart = new HeadStart(nodes, builder);
      headStart.runBeside(() -> walk.from(node));
    } else {
      walk.from(node);
    }

    build(walk);
    return builder.instanceOf(node);
  }

  Object resolveNested(long id) {
    hasNested = true;
    if (headStart != null) {
      headStart.stop();
    }
    depth++;
    try {
      return builder.nested(
          () -> {
            if (nodes.read < nodes.size) {
              throw new IllegalStateException(
                  "A Lazy cannot be loaded while a stored class is looked up");
            }
            return resolve(id);
          });
    } finally {
      depth--;
    }
  }

  /** A record's type number. The rest of it is then what {@link #reader(long)} reads. */
  long fetch(long id) {
    if (!source.read(id, body)) {
      throw Loader.missing(id);
    }
    return body.readUnsigned();
  }

  RecordReader reader(long id) {
    return builder.reader().at(id, body.array(), body.position(), body.end(), 0);
  }

  TypeDictionary dictionary() {
    return loader.dictionary;
  }

  private int node(long id) {
    int node = nodes.find(id);
    if (node >= 0) {
      return node;
    }
    Object inMemory = loader.registry.get(id);
    return nodes.add(id, inMemory, inMemory == null ? Walk.WAITING : Walk.TAKEN);
  }

  private void read(int node) {
    if (nodes.marks[node] == Walk.TAKEN) {
      nodes.skipRecord();
      return;
    }
    long type = fetch(nodes.ids[node]);
    int start = body.position();
    try {
      TypeHandler handler = loader.dictionary.handler(type);
      int needed = handler.loadsReferents() ? addEdges(nodes.ids[node], handler) : 0;
      nodes.addRecord(handler, body.array(), start, body.end(), needed);
    } catch (RuntimeException | LinkageError e) {
      throw builder.failure(node, e);
    }
  }

  /** Returns how many of the first must exist before the entity can be created. */
  private int addEdges(long id, TypeHandler handler) {
    referents.truncate(0);
    References.inFields(handler.definition(), id, body, referents);
    int inFields = referents.size();
    References.inColumns(handler.definition(), id, store.highestId(), body, referents);
    for (int i = 0; i < referents.size(); i++) {
      nodes.edges.add(node(referents.get(i)));
    }
    return switch (handler.shape()) {
      case OBJECT -> 0;
      case CONTAINER -> inFields;
      case IMMUTABLE -> referents.size();
    };
  }

  private void build(Walk walk) {
    for (int component = 0; component < walk.ends.size(); component++) {
      build(walk.order, walk.start(component), walk.ends.get(component));
    }
  }

  private void build(IntList order, int start, int end) {
    int node = order.get(start);
    if (nodes.marks[node] == Walk.TAKEN) {
      // A nested load has built it.
      return;
    }
    for (int i = start; i < end; i++) {
      nodes.marks[order.get(i)] = Walk.TAKEN;
    }
    if (end - start > 1 || refersToItself(node)) {
      new Cycle(nodes, builder, order, start, end).build();
      return;
    }
    if (nodes.instances[node] == null) {
      builder.create(node);
    }
    builder.fill(node, false);
  }

  private boolean refersToItself(int node) {
    for (int edge = nodes.firstEdges[node]; edge < nodes.firstEdges[node + 1]; edge++) {
      if (nodes.edges.get(edge) == node) {
        return true;
      }
    }
    return false;
  }

  void publish() {
    builder.checkNestedLoads();
    if (hasNested) {
      placeMembersAgain();
      builder.checkNestedLoads();
    }
    Registry registry = loader.registry;
    for (int node = 0; node < nodes.size; node++) {
      if (!nodes.hasRecord(node)) {
        nodes.instances[node] = null;
      }
    }
    registry.registerAll(nodes.ids, nodes.instances, nodes.size);
    for (Map.Entry<Integer, List<Object>> copied : builder.copies().entrySet()) {
      for (Object copy : copied.getValue()) {
        registry.register(nodes.ids[copied.getKey()], copy);
      }
    }
  }

  /** A hash that looks behind a Lazy can have seen objects that the walk had not finished. */
  private void placeMembersAgain() {
    for (int node = 0; node < nodes.size; node++) {
      if (nodes.hasRecord(node) && !builder.findsMembers(node)) {
        builder.fill(node, false);
        if (!builder.findsMembers(node)) {
          builder.warnOfLostMembers(node);
        }
      }
    }
  }
}
