package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.Heap;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import java.util.List;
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
  private final Nodes nodes;
  private final Builder builder;
  private final ByteSource body = new ByteSource();
  private final LongList referents = new LongList();

  private final Components components;
  private @Nullable HeadStart headStart;
  private int depth;

  /** A failure that the code which asked for a nested load may have swallowed. */
  private @Nullable RuntimeException nestedFailure;

  Load(Loader loader, RecordStore store) {
    this.loader = loader;
    this.store = store;
    source = store.source();
    nodes = new Nodes(store.highestId());
    builder = new Builder(loader, nodes);
    components = new Components(nodes, builder);
  }

  /** Has an entity loaded into this instance, unless another one was named for it before. */
  boolean fillInPlace(long id, Object instance) {
    int node = nodes.find(id);
    if (node < 0) {
      node = nodes.add(id, instance, Walk.WAITING);
      nodes.given.add(node);
    }
    return nodes.instances[node] == instance;
  }

  /** Has an entity loaded into each of these instances. */
  void refill(long id, List<Object> instances) {
    fillInPlace(id, instances.get(0));
    for (Object copy : instances.subList(1, instances.size())) {
      builder.copies.add(nodes.find(id), copy);
    }
  }

  Object resolve(long id) {
    return instanceOf(build(id));
  }

  /** For application code that asks while a handler is in the middle of a record. */
  Object resolveNested(long id) {
    if (headStart != null) {
      headStart.stop();
    }
    RecordReader outer = builder.swapReader(null);
    depth++;
    int node;
    try {
      if (nodes.read < nodes.size) {
        throw new PersistenceException(
            "A Lazy cannot be loaded while a stored class is looked up.");
      }
      node = build(id);
    } catch (RuntimeException e) {
      nestedFailure = nestedFailure == null ? e : nestedFailure;
      throw e;
    } finally {
      depth--;
      builder.swapReader(outer);
    }
    return instanceOf(node);
  }

  /** Returns the id's node. */
  private int build(long id) {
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
      walk.reserve(nodes.size);
      headStart.runBeside(() -> walk.from(node));
    } else {
      walk.from(node);
    }
    if (components.isBuilding()) {
      components.buildNested(walk);
    } else {
      components.build(walk);
    }
    return node;
  }

  private Object instanceOf(int node) {
    Object instance = nodes.instances[node];
    if (instance == null) {
      throw new PersistenceException(
          "Object " + nodes.ids[node] + " is needed before it can be built.");
    }
    return instance;
  }

  /** The handler for an id's record, which is then in {@link #body} from its first field on. */
  TypeHandler handler(long id) {
    if (!source.read(id, body)) {
      throw Loader.missing(id);
    }
    try {
      return loader.dictionary.handler(body.readUnsigned());
    } catch (RuntimeException | LinkageError e) {
      throw Builder.failure(id, "", e);
    }
  }

  /** See {@link RecordReader#readParts}. */
  List<@Nullable Object> storedParts(long id) {
    TypeDefinition definition = handler(id).definition();
    return builder
        .reader()
        .at(id, body.array(), body.position(), body.end(), 0)
        .readParts(definition);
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
    TypeHandler handler = handler(nodes.ids[node]);
    int start = body.position();
    try {
      int needed = handler.loadsReferents() ? addEdges(nodes.ids[node], handler) : 0;
      nodes.addRecord(handler, body.array(), start, needed);
    } catch (RuntimeException e) {
      throw Builder.failure(nodes.ids[node], "", e);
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

  void publish() {
    if (nestedFailure != null) {
      throw nestedFailure;
    }
    for (int node = 0; node < nodes.size; node++) {
      if (!nodes.hasRecord(node)) {
        nodes.instances[node] = null;
      }
    }

    // Running out of memory in the background could not be undone.
    if (headStart != null && Heap.usedShare() < 1.0 / 3) {
      loader.registry.registerSoon(nodes.ids, nodes.instances, nodes.size);
      loader.settleInBackground();
    } else {
      loader.registry.registerAll(nodes.ids, nodes.instances, nodes.size);
    }
    builder.copies.publish();
  }
}
