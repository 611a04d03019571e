package dev.heapstone.persistence.internal.loading;

import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.Incoming;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.persistence.internal.registry.FailedRefills;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** Commits imported records, and brings the objects in memory up to them. */
public final class Refresh implements Commit {
  private final Loader loader;
  private final Incoming incoming;
  private final AtomicLong stamps;

  /** The changed entities that are in memory. */
  private final Map<Long, List<Object>> inMemory = new LinkedHashMap<>();

  /** The sets and maps in memory in which a changed object may now belong in another place. */
  private final List<Object> keyed = new ArrayList<>();

  private final FailedRefills.Attempt attempt;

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
    attempt = loader.attemptAt(inMemory);
  }

  /**
   * Throws unless the result loads, and the objects in memory can follow.
   *
   * @param loaders makes a loader for a store, which shares no object with another
   */
  public void rehearse(RecordStore present, Function<RecordStore, Loader> loaders) {
    RecordStore preview = incoming.preview();
    Loader trial = loaders.apply(preview);
    Root.readAll(preview.source()).values().forEach(id -> Rehearsal.load(id, trial));
    // An empty storage has nothing to lose, and cannot tell an edit from garbage that never loaded.
    if (present.highestId() > 0 && incoming.changedIds().length > 0) {
      Impact impact = new Impact(preview, incoming.changedIds());
      new Rehearsal(loader, trial, impact).run(() -> loaders.apply(present));
      impact.affected.forEach(
          id -> {
            for (Object instance : loader.registry.getAll(id)) {
              if ((instance instanceof Set<?> || instance instanceof Map<?, ?>)
                  && impact.reachesKeysOf(id)) {
                keyed.add(instance);
              }
            }
          });
    }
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
      // Noted before it is raised, in case the heap runs out.
      stampsBefore.put(id, loader.registry.raiseStamp(id, 0));
      loader.registry.raiseStamp(id, stamp);
    }
    inMemory.remove(Root.APPLICATION.recordId);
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
    loader.refill(inMemory, attempt);
    keyed.forEach(loader::placeMembersAgain);
  }
}
