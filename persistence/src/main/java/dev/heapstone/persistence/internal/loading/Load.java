package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.StoredTypes;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.Heap;
import dev.heapstone.persistence.internal.lazy.HeapGrowth;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.RetainedObjects;
import dev.heapstone.persistence.internal.records.RecordStore;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One load. A {@link Scan} first reads all records, and a {@link Shortcut} builds what needs no
 * order. Then the rest is built, each entity after all that it refers to, and cycles by {@link
 * Cycle}. So outside a cycle a record's constructor, a {@code hashCode} or a comparator sees only
 * complete objects.
 *
 * <p>Nothing enters the registry before {@link #publish}: a load that fails leaves no trace, and no
 * other thread can reach what it is building. If application code asks for a {@link
 * dev.heapstone.persistence.Lazy} while it runs, that nested load joins this one.
 */
final class Load {
  /** From this many nodes, a load does not fit the processor's caches. */
  private static final int LARGE = 1 << 15;

  /** From this many nodes, a load leaves it to the background to enter them into the registry. */
  private static final int WORTH_DEFERRING = 256;

  private final Loader loader;
  private final Nodes nodes;
  private final Scan scan;
  private final Builder builder;
  private final Components components;
  private final Shortcut shortcut;
  private boolean first = true;
  private int depth;

  /** A failure that the code which asked for a nested load may have swallowed. */
  private @Nullable RuntimeException nestedFailure;

  Load(Loader loader, RecordStore store) {
    this.loader = loader;
    nodes = new Nodes(loader, store.highestId());
    scan = new Scan(nodes, loader, store);
    builder = new Builder(loader, nodes);
    components = new Components(nodes, builder);
    shortcut = new Shortcut(nodes, builder);
  }

  /** Has an entity loaded into this instance, unless another one was named for it before. */
  boolean fillInPlace(long id, Object instance) {
    int node = nodes.find(id);
    if (node < 0) {
      node = nodes.addGiven(id, instance);
    }
    return nodes.instances.get(node) == instance;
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
    shortcut.stop();

    RecordReader outer = builder.swapReader(null);
    depth++;
    int node;
    try {
      if (scan.running) {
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
    int node = nodes.reach(id);
    scan.run();
    // Below the marks of outer walks: what they have listed, but not yet built, is needed now.
    Walk walk = new Walk(nodes, false, Walk.WAITING - 1 - depth);
    if (depth > 0) {
      walk.from(node);
    } else {
      buildUnordered(walk);
    }
    if (components.isBuilding()) {
      components.buildNested(walk);
    } else {
      components.build(walk);
    }
    return node;
  }

  /** Builds what needs no order, and has the walk list the rest. */
  private void buildUnordered(Walk walk) {
    IntList inspecting = scan.inspecting;
    Sweeps sweeps = null;
    if (first && nodes.size >= LARGE && inspecting.size() > 0) {
      sweeps = new Sweeps(nodes, inspecting.get(inspecting.size() / 2));
    }
    first = false;
    IntList rest;
    try {
      rest = shortcut.build(scan.windows);
    } finally {
      if (sweeps != null) {
        sweeps.await();
      }
    }
    // A nested load has changed the nodes under the sweeps.
    if (sweeps != null && !shortcut.isStopped()) {
      sweeps.listCycle(rest, walk);
    }
    for (int i = 0; i < rest.size(); i++) {
      walk.from(rest.get(i));
    }
  }

  private Object instanceOf(int node) {
    Object instance = nodes.instances.get(node);
    if (instance == null) {
      throw new PersistenceException(
          "Object " + nodes.ids[node] + " is needed before it can be built.");
    }
    return instance;
  }

  StoredTypes.Way way(long id) {
    return loader.types.way(scan.open(id));
  }

  TypeHandler handler(long id) {
    return way(id).handler();
  }

  String nameOf(Object object) {
    return loader.dictionary.nameOf(object);
  }

  StoredRecord storedRecord(long id) {
    TypeDefinition definition = handler(id).definition();
    ByteSource body = scan.body;
    return new StoredRecord(
        definition,
        builder
            .reader()
            .at(id, body.array(), body.position(), body.end(), 0)
            .readParts(definition));
  }

  /** See {@link LazyOwner#loadColumns}. */
  @Nullable Object[][] columns(long id, String omitted) {
    StoredRecord record = storedRecord(id);
    List<FieldDefinition> definitions = record.definition().columns();
    int fields = record.definition().fields().size();
    int rows = (record.parts().size() - fields) / Math.max(1, definitions.size());
    @Nullable Object[][] columns = new Object[definitions.size()][rows];
    for (int i = 0; i < columns.length; i++) {
      if (!definitions.get(i).name().equals(omitted)) {
        record.parts().subList(fields + i * rows, fields + (i + 1) * rows).toArray(columns[i]);
        resolveAll(columns[i]);
        if (Stream.of(columns[i]).anyMatch(part -> part == RecordReader.DELETED)) {
          return new Object[0][];
        }
      }
    }
    return columns;
  }

  /** Puts the objects in place of the references. Their records are read together. */
  private void resolveAll(@Nullable Object[] parts) {
    for (Object part : parts) {
      if (part instanceof RecordReader.Entity entity) {
        nodes.reach(entity.id());
      }
    }
    for (int i = 0; i < parts.length; i++) {
      if (parts[i] instanceof RecordReader.Entity entity) {
        parts[i] = resolve(entity.id());
      }
    }
  }

  private @Nullable Object newObject(int node) {
    return nodes.is(node, Nodes.GIVEN) ? null : nodes.instances.get(node);
  }

  private void retainAll() {
    RetainedObjects retained = loader.loadedLazies().retained;
    for (int node = 0; node < nodes.size && retained.isActive(); node++) {
      Object object = nodes.instances.get(node);
      if (object != null) {
        retained.loaded(object);
      }
    }
  }

  private void forgetFailedRefills() {
    for (int node = 0; node < nodes.size && !loader.failedRefills.isEmpty(); node++) {
      if (newObject(node) != null) {
        loader.failedRefills.replaced(nodes.ids[node]);
      }
    }
  }

  HeapGrowth growth() {
    return scan.growth;
  }

  void publish() {
    if (nestedFailure != null) {
      throw nestedFailure;
    }
    retainAll();
    nodes.dropUnregistered();
    // Running out of memory in the background could not be undone.
    boolean soon = nodes.size >= WORTH_DEFERRING && Heap.usedShare() < 1.0 / 3;
    loader.registry.registerAll(nodes.ids, nodes.instances, nodes.size, soon);

    try {
      builder.copies.publish();
      loader.held.loaded(nodes.ids, nodes.size);
      forgetFailedRefills();
    } catch (RuntimeException | Error e) {
      // The next load must not take these objects for complete. Given ones were there before.
      for (int node = 0; node < nodes.size; node++) {
        if (newObject(node) != null) {
          loader.registry.forget(nodes.ids[node]);
        }
      }
      throw e;
    }
  }
}
