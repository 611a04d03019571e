package dev.heapstone.persistence.internal.loading;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.handler.Failures;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs the handlers of one load's nodes, and names the node in what they throw. */
final class Builder implements RecordReader.Entities {
  private final Loader loader;
  private final Nodes nodes;
  private final BitSet filled = new BitSet(0);
  private RecordReader reader;

  /** While set, an entity that does not exist yet is read as null. */
  private boolean lenient;

  /** The copies of a node's instance that record constructors have kept in its place. */
  private final Map<Integer, List<Object>> copies = new HashMap<>();

  /** All that this load has created; kept only once a constructor has replaced a component. */
  private @Nullable Set<@Nullable Object> instances;

  private @Nullable RuntimeException nestedFailure;

  Builder(Loader loader, Nodes nodes) {
    this.loader = loader;
    this.nodes = nodes;
    reader = new RecordReader(loader.dictionary, loader.values, this);
  }

  RecordReader reader() {
    return reader;
  }

  /** Runs a load that application code asks for while a handler is in the middle of a record. */
  Object nested(Supplier<Object> load) {
    RecordReader outer = reader;
    reader = new RecordReader(loader.dictionary, loader.values, this);
    try {
      return load.get();
    } catch (RuntimeException e) {
      // The caller may swallow this, but what was half built must not be published.
      nestedFailure = e;
      throw e;
    } finally {
      reader = outer;
    }
  }

  void checkNestedLoads() {
    if (nestedFailure != null) {
      throw nestedFailure;
    }
  }

  void create(int node) {
    Object instance = make(node);
    nodes.instances[node] = instance;
  }

  Object make(int node) {
    try {
      Object instance = nodes.handler(node).create(nodes.open(node, reader));
      if (instances != null) {
        instances.add(instance);
      }
      return instance;
    } catch (RuntimeException | ReflectiveOperationException | LinkageError e) {
      throw failure(node, e);
    }
  }

  /** Fills an instance; a plain object may be filled {@code partly}, with null for what is late. */
  void fill(int node, boolean partly) {
    TypeHandler handler = nodes.handler(node);
    if (filled.get(node) || handler.shape() == TypeHandler.Shape.IMMUTABLE) {
      return;
    }
    lenient = partly;
    try {
      handler.fill(instanceOf(node), nodes.open(node, reader));
      if (!copies.isEmpty()) {
        for (Object copy : copies.getOrDefault(node, List.of())) {
          handler.fill(copy, nodes.open(node, reader));
        }
      }
    } catch (RuntimeException | ReflectiveOperationException e) {
      throw failure(node, e);
    } finally {
      lenient = false;
    }
  }

  /** Fills an instance whose content cannot turn out differently later. */
  void fillForGood(int node) {
    fill(node, false);
    filled.set(node);
  }

  boolean isFilledForGood(int node) {
    return filled.get(node);
  }

  boolean findsMembers(int node) {
    TypeHandler handler = nodes.handler(node);
    try {
      return !handler.placesMembers()
          || handler.findsMembers(instanceOf(node), nodes.open(node, reader));
    } catch (RuntimeException e) {
      throw failure(node, e);
    }
  }

  /** All members are there, so refusing to load would help nobody. */
  void warnOfLostMembers(int node) {
    LoggerFactory.getLogger(Builder.class)
        .warn(
            "The {} with id {} does not find all of its members: their hash or order is not stable",
            nodes.handler(node).definition().name(),
            nodes.ids[node]);
  }

  Object instanceOf(int node) {
    Object instance = nodes.instances[node];
    if (instance == null) {
      throw notBuilt(node);
    }
    return instance;
  }

  @Override
  public @Nullable Object get(int reference) {
    int node = nodes.edges.get(reference);
    return lenient ? nodes.instances[node] : instanceOf(node);
  }

  /**
   * A defensive copy takes over the id, so that changing and storing it has an effect. The original
   * keeps the id too, for whoever else refers to it.
   */
  @Override
  public void kept(int reference, Object component) {
    int node = nodes.edges.get(reference);
    Object given = instanceOf(node);
    if (component != given && component.getClass() == given.getClass() && !isEntity(component)) {
      copies.computeIfAbsent(node, key -> new ArrayList<>(1)).add(component);
    }
  }

  /** A constructor that swaps its arguments, say, has made no copy. */
  private boolean isEntity(Object object) {
    if (instances == null) {
      instances = Collections.newSetFromMap(new IdentityHashMap<>());
      for (int node = 0; node < nodes.size; node++) {
        instances.add(nodes.instances[node]);
      }
    }
    return instances.contains(object) || loader.registry.find(object) != 0;
  }

  Map<Integer, List<Object>> copies() {
    return copies;
  }

  @Override
  public LazyOwner lazyOwner() {
    return loader;
  }

  IllegalStateException notBuilt(int node) {
    return new IllegalStateException(
        "it needs object " + nodes.ids[node] + ", which cannot be built first");
  }

  RuntimeException failure(int node, Throwable cause) {
    if (nestedFailure != null) {
      return nestedFailure;
    }
    String type = node < nodes.read ? ", a " + nodes.handler(node).definition().name() : "";
    return new PersistenceException(
        "Cannot load object " + nodes.ids[node] + type + ": " + Failures.describe(cause), cause);
  }
}
