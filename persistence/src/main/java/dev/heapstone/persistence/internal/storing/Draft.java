package dev.heapstone.persistence.internal.storing;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.RunList;
import dev.heapstone.base.internal.threads.Errand;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.handler.KnownType;
import dev.heapstone.persistence.internal.lazy.HeapGrowth;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.persistence.internal.registry.Claims;
import dev.heapstone.persistence.internal.registry.Registry;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A storer's records that are not committed yet, with all that changes in memory if they are.
 *
 * <p>Records are encoded outside every lock, so they can reach the store in any order. Each has the
 * stamp of the call that encoded it, and {@link #prepare} drops those that a later call has
 * overtaken. The draft holds its objects strongly, so their stamps stay in the registry.
 */
final class Draft implements Commit {
  private static final int MANY_CLAIMS = 1 << 15;
  private static final int STAMPS_AT_ONCE = 256;

  /**
   * An array that only follows its owner is worth comparing with its stored record from this size.
   */
  private static final int LARGE_ARRAY_BYTES = 4096;

  /** How much of everything there was at some moment. */
  record Mark(int records, int claims, int types, int lazies, int mentioned, int actions) {
    static final Mark EMPTY = new Mark(0, 0, 0, 0, 0, 0);
  }

  private record StoredLazy(LazyReference<?> lazy, long id, @Nullable Object referent) {}

  final RecordBatch batch = new RecordBatch();

  /** After a restart the objects are put back to their stored state, and this is out of date. */
  final RecordStore store;

  private final Storing storing;
  private final Registry registry;
  private final Claims claims = new Claims();
  private final List<KnownType> types = new ArrayList<>();
  private final BitSet typeNumbers = new BitSet(0);
  private final List<StoredLazy> lazies = new ArrayList<>();
  private final List<Runnable> afterCommit = new ArrayList<>(0);

  // For each record of an entity or the root.

  private final RunList stamps = new RunList(0);
  private final BitSet onlyIfChanged = new BitSet(0);

  /**
   * Holds its entities, and the stored ones that they refer to. While in memory, none is collected.
   */
  private final List<Object> mentioned = new ArrayList<>(0);

  // The ids whose stamps prepare() has raised, and what those were.
  private final RunList raised = new RunList(-1);
  private final RunList stampsBefore = new RunList(0);

  private @Nullable Errand weakening;

  private boolean isTorn;

  Draft(Storing storing) {
    this.storing = storing;
    this.store = storing.store().get();
    this.registry = storing.registry();
  }

  int size() {
    return stamps.size();
  }

  /** The heap that its commit may hand over to {@code Lazy} references. */
  HeapGrowth growth() {
    HeapGrowth growth = new HeapGrowth();
    for (int record = 0; record < size() && !lazies.isEmpty(); record++) {
      growth.addRecord(batch.id(record), batch.length(record));
    }
    return growth;
  }

  /** See {@link Registry#claim}. */
  long[] claimAll(Object[] entities) {
    long[] ids = registry.claim(entities, claims);
    for (int i = 0; i < ids.length; i++) {
      if (ids[i] > 0 && !claims.contains(ids[i])) {
        mention(entities[i]);
      }
    }
    return ids;
  }

  long claim(Object entity) {
    return claimAll(new Object[] {entity})[0];
  }

  /** See {@link Registry#findUsable}. */
  long findUsable(Object entity) {
    return registry.findUsable(entity, claims);
  }

  void mention(Object entity) {
    mentioned.add(entity);
  }

  /** See {@link Registry#storedRun}. The column keeps them in memory, so nobody may change it. */
  int storedRun(@Nullable Object[] column, int row, long id) {
    int count = registry.storedRun(column, row, id);
    if (count > 0 && (mentioned.isEmpty() || mentioned.get(mentioned.size() - 1) != column)) {
      mention(column);
    }
    return count;
  }

  void stampNewRecords(long stamp) {
    stamps.add(stamp, batch.size() - stamps.size());
  }

  /** For the record of an array that only follows its owner. */
  void dropIfUnchanged(int record) {
    if (batch.length(record) >= LARGE_ARRAY_BYTES) {
      onlyIfChanged.set(record);
    }
  }

  void addType(KnownType type) {
    if (!typeNumbers.get(type.number())) {
      types.add(type);
      typeNumbers.set(type.number());
    }
  }

  void addLazy(LazyReference<?> lazy, long id, @Nullable Object referent) {
    lazies.add(new StoredLazy(lazy, id, referent));
  }

  void afterCommit(Runnable action) {
    afterCommit.add(action);
  }

  Mark mark() {
    return new Mark(
        size(), claims.size(), types.size(), lazies.size(), mentioned.size(), afterCommit.size());
  }

  /** Whether an {@code Error} has broken off a {@link #rollBack}. Such a draft must be dropped. */
  boolean isTorn() {
    return isTorn;
  }

  void rollBack(Mark mark) {
    isTorn = true;
    registry.release(claims, mark.claims());

    while (types.size() > mark.types()) {
      typeNumbers.clear(types.remove(types.size() - 1).number());
    }
    truncate(lazies, mark.lazies());
    truncate(mentioned, mark.mentioned());
    truncate(afterCommit, mark.actions());
    onlyIfChanged.clear(mark.records(), Integer.MAX_VALUE);

    stamps.truncate(mark.records());
    batch.reset(mark.records());
    isTorn = false;
  }

  /** Unlike {@code subList}, this needs no heap. */
  private static void truncate(List<?> list, int size) {
    while (list.size() > size) {
      list.remove(list.size() - 1);
    }
  }

  @Override
  public boolean readsStore() {
    return !onlyIfChanged.isEmpty();
  }

  @Override
  public RecordBatch prepare() {
    raiseStamps();

    for (int record = onlyIfChanged.nextSetBit(0);
        record >= 0;
        record = onlyIfChanged.nextSetBit(record + 1)) {
      if (!batch.isDropped(record) && isUnchanged(record)) {
        batch.drop(record);
      }
    }
    for (KnownType type : types) {
      if (!type.isStored()) {
        Catalog.writeDefinition(type.number(), type.handler().definition(), batch);
      }
    }
    if (claims.size() >= MANY_CLAIMS) {
      // While the records are written.
      weakening = Errand.start(() -> registry.weaken(claims));
    }
    return batch;
  }

  private void raiseStamps() {
    // An entity that only one call has met needs no stamp: whoever claims it from now on reads it
    // later.
    boolean skipsClaims =
        claims.size() > 0 && stamps.runFrom(0) == size() && registry.areSole(claims);
    // Backwards, so that of this draft's own records for one id the newest is kept.
    for (int end = size(); end > 0; ) {
      int start = Math.max(end - STAMPS_AT_ONCE, batch.runStart(end - 1));
      if (!skipsClaims || !claims.beginWith(batch.id(start), end - start)) {
        raiseStamps(start, end);
      }
      end = start;
    }
  }

  private void raiseStamps(int start, int end) {
    // Taking the monitor for each record would cost more than the work.
    synchronized (registry) {
      for (int record = end - 1; record >= start; record--) {
        raiseStamp(record);
      }
    }
  }

  private void raiseStamp(int record) {
    long stamp = stamps.get(record);
    long id = batch.id(record);
    long before = registry.raiseStamp(id, stamp);
    try {
      raised.add(id);
      stampsBefore.add(before);
    } catch (OutOfMemoryError e) {
      registry.setStamp(id, before);
      throw e;
    }
    if (before > stamp) {
      batch.drop(record);
    }
  }

  private boolean isUnchanged(int record) {
    ByteSource stored = new ByteSource();
    try {
      if (!store.source().read(batch.id(record), stored)) {
        return false;
      }
    } catch (RuntimeException e) {
      LoggerFactory.getLogger(Draft.class)
          .warn("The array with id {} cannot be read, and is written anew", batch.id(record), e);
      return false;
    }
    return batch.hasBody(record, stored);
  }

  @Override
  public void succeeded() {
    for (KnownType type : types) {
      storing.dictionary().markStored(type);
    }
    // Before the entities: a store that stops at a stored Lazy must leave it clearable.
    for (StoredLazy stored : lazies) {
      stored.lazy().stored(storing.lazyOwner(), stored.id(), stored.referent());
    }
    for (Runnable action : afterCommit) {
      action.run();
    }
    registry.markStored(claims);
  }

  /** Makes the registry let go of the new objects. Call this after the commit, however it ended. */
  void weakenClaims() {
    if (weakening != null) {
      weakening.join();
      weakening = null;
      return;
    }
    try {
      registry.weaken(claims);
    } catch (OutOfMemoryError e) {
      // The commit's outcome stands, and the next sweep does the rest.
    }
  }

  @Override
  public void failed() {
    for (int i = stampsBefore.size() - 1; i >= 0; i--) {
      registry.setStamp(raised.get(i), stampsBefore.get(i));
    }
    raised.truncate(0);
    stampsBefore.truncate(0);
    batch.reset(size());
  }
}
