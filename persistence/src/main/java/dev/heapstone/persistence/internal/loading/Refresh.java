package dev.heapstone.persistence.internal.loading;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.Incoming;
import dev.heapstone.persistence.internal.records.RecordBatch;
import java.lang.reflect.Array;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Commits imported records, and brings the objects in memory up to them. First it loads them apart
 * from those objects, so that what cannot be loaded, or cannot be changed in place, is refused
 * before the commit.
 */
public final class Refresh implements Commit {
  private final Loader loader;
  private final Incoming incoming;
  private final AtomicLong stamps;

  /** The changed entities that are in memory. */
  private final Map<Long, List<Object>> inMemory = new LinkedHashMap<>();

  private final Map<Long, Long> stampsBefore = new HashMap<>();

  /** The caller must keep other loads out until {@link #fill} has returned. */
  public Refresh(Loader loader, Incoming incoming, AtomicLong stamps) {
    this.loader = loader;
    this.incoming = incoming;
    this.stamps = stamps;
    for (long id : incoming.changedIds()) {
      List<Object> instances = loader.registry.getAll(id);
      if (!instances.isEmpty()) {
        inMemory.put(id, instances);
      }
    }
  }

  /** Throws unless a loader of the preview can load the records, and the objects can follow. */
  public void check(Loader trial, boolean loadsAll) {
    for (long id : incoming.changedIds()) {
      if (id > 0 && inMemory.containsKey(id)) {
        Object fresh = trial.load(id);
        for (Object instance : inMemory.get(id)) {
          checkCanBecome(id, instance, fresh, trial);
        }
      } else if (id > 0 && loadsAll) {
        trial.load(id);
      }
    }
  }

  private void checkCanBecome(long id, Object instance, @Nullable Object fresh, Loader trial) {
    String change;
    if (fresh == null
        || fresh.getClass() != instance.getClass()
        || !loader.dictionary.canBeFilled(instance)
        || trial.run(load -> load.handler(id).shape()) == TypeHandler.Shape.IMMUTABLE) {
      change = "its content";
    } else if (instance.getClass().isArray()
        && Array.getLength(instance) != Array.getLength(fresh)) {
      change = "its length";
    } else if (!madeWith(id, loader).equals(madeWith(id, trial))) {
      change = "what it was made with, such as its comparator";
    } else {
      return;
    }
    throw new PersistenceException(
        "object "
            + id
            + ", a "
            + loader.dictionary.nameOf(instance)
            + ", is in memory, where "
            + change
            + " cannot be changed. Shut the storage down and import with the command line, or put a new object in its place.");
  }

  private static List<@Nullable Object> madeWith(long id, Loader loader) {
    return loader.run(
        load -> {
          int needed = load.handler(id).neededFields();
          return needed == 0 ? List.of() : load.storedParts(id).subList(0, needed);
        });
  }

  @Override
  public boolean readsStore() {
    return incoming.readsStore();
  }

  /** A storer that has encoded one of the objects before must not put that state back. */
  @Override
  public RecordBatch prepare() {
    long stamp = stamps.incrementAndGet();
    for (long id : inMemory.keySet()) {
      stampsBefore.put(id, loader.registry.raiseStamp(id, stamp));
    }
    return incoming.prepare();
  }

  @Override
  public void succeeded() {
    incoming.succeeded();
  }

  @Override
  public void failed() {
    stampsBefore.forEach(loader.registry::setStamp);
    incoming.failed();
  }

  /** After the commit. */
  public void fill() {
    inMemory.remove(Catalog.ROOT_ID);
    if (inMemory.isEmpty()) {
      return;
    }
    Set<Object> refilled = Collections.newSetFromMap(new IdentityHashMap<>());
    inMemory.values().forEach(refilled::addAll);
    loader.looseParts.detachFrom(refilled::contains);
    loader.refill(inMemory);
    // A changed object may now belong in another place of a set or a map.
    for (long id : loader.registry.storedIds()) {
      for (Object instance : id > 0 ? loader.registry.getAll(id) : List.of()) {
        if (instance instanceof Set<?> || instance instanceof Map<?, ?>) {
          loader.dictionary.placeMembersAgain(instance);
        }
      }
    }
  }
}
