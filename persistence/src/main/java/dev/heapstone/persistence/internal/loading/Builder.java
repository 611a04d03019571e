package dev.heapstone.persistence.internal.loading;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.classes.Failures;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs the handlers of one load's nodes, and names the node in what they throw. */
final class Builder implements RecordReader.Entities {
  private final Loader loader;
  private final Nodes nodes;

  private RecordReader reader;

  /** While set, an entity that does not exist yet is read as null. */
  private boolean lenient;

  final Copies copies;

  Builder(Loader loader, Nodes nodes) {
    this.loader = loader;
    this.nodes = nodes;
    copies = new Copies(loader, nodes);
    reader = new RecordReader(loader.types, loader.values, this);
  }

  RecordReader reader() {
    return reader;
  }

  /** Goes on with another reader, or a new one for null, and returns the present one. */
  RecordReader swapReader(@Nullable RecordReader other) {
    RecordReader present = reader;
    reader = other != null ? other : new RecordReader(loader.types, loader.values, this);
    return present;
  }

  void create(int node) {
    Object instance = make(node);
    nodes.instances.set(node, instance);
  }

  Object make(int node) {
    try {
      Object instance = nodes.handler(node).create(nodes.open(node, reader));
      copies.created(instance);
      return instance;
    } catch (RuntimeException
        | ReflectiveOperationException
        | LinkageError
        | StackOverflowError e) {
      throw failure(node, e);
    }
  }

  /** Fills an instance; a plain object may be filled {@code partly}, with null for what is late. */
  void fill(int node, boolean partly) {
    if (nodes.is(node, Nodes.DONE)) {
      return;
    }
    TypeHandler handler = nodes.handler(node);

    lenient = partly;
    try {
      handler.fill(instanceOf(node), nodes.open(node, reader));
      List<Object> kept = copies.of(node);
      for (int i = 0; i < kept.size(); i++) {
        handler.fill(kept.get(i), nodes.open(node, reader));
      }
    } catch (RuntimeException | ReflectiveOperationException | StackOverflowError e) {
      throw failure(node, e);
    } finally {
      lenient = false;
    }
  }

  /** Fills an instance whose content cannot turn out differently later. */
  void finish(int node) {
    fill(node, false);
    nodes.set(node, Nodes.DONE);
  }

  boolean findsMembers(int node) {
    TypeHandler handler = nodes.handler(node);
    try {
      return !handler.placesMembers()
          || handler.findsMembers(instanceOf(node), nodes.open(node, reader));
    } catch (StackOverflowError e) {
      // Members whose hashes include each other, which filling again would not cure.
      warnOfLostMembers(node);
      return true;
    } catch (RuntimeException e) {
      throw failure(node, e);
    }
  }

  /** No number of rounds helps an instance that copies what is only built after it. */
  void checkHoldsNone(int node, Set<Object> outdated) {
    TypeHandler handler = nodes.handler(node);
    // Nobody can change how a Throwable reads itself, so refusing to load would help nobody.
    if (handler.isRebuilt()
        && !handler.definition().isSerialForm()
        && copies.holdsAny(instanceOf(node), outdated)) {
      throw failure(
          node,
          new IllegalStateException(
              "the code that builds it copies a collection whose members are built from it in turn,"
                  + " so they would exist twice. Keep the collection that it is given."));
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

  private Object instanceOf(int node) {
    Object instance = nodes.instances.get(node);
    if (instance == null) {
      throw new IllegalStateException(
          "it needs object "
              + nodes.ids[node]
              + ", which cannot be built first. If converters or handlers make both, let one of"
              + " them make its object without the other.");
    }
    return instance;
  }

  @Override
  public @Nullable Object get(int reference) {
    int node = nodes.edges.get(reference);
    return lenient ? nodes.instances.get(node) : instanceOf(node);
  }

  @Override
  public void kept(long owner, int reference, Object component) {
    int node = nodes.edges.get(reference);
    if (component != instanceOf(node)) {
      copies.add(nodes.find(owner), node, component);
    }
  }

  @Override
  public void mayHoldNewObjects(long owner) {
    copies.addOwner(nodes.find(owner));
  }

  @Override
  public void converted(long owner, Object instance) {
    if (instance == RecordReader.DELETED || Values.isValue(instance) || copies.isEntity(instance)) {
      // Under two ids, a store could write the one that its holders do not refer to.
      nodes.leaveUnregistered(nodes.find(owner));
    } else {
      mayHoldNewObjects(owner);
    }
  }

  @Override
  public boolean isGiven(long owner) {
    return nodes.is(nodes.find(owner), Nodes.GIVEN);
  }

  @Override
  public LazyOwner lazyOwner() {
    return loader.lazyOwner;
  }

  private PersistenceException failure(int node, Throwable cause) {
    return failure(nodes.ids[node], ", a " + nodes.handler(node).definition().name(), cause);
  }

  static PersistenceException failure(long id, String type, Throwable cause) {
    return new PersistenceException(
        "Cannot load object " + id + type + ": " + Failures.describe(cause), cause);
  }
}
