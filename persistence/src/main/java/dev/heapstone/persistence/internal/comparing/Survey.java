package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.loading.StoredRecord;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entities in memory that differ from their records. Most are shown to be unchanged by
 * their bytes; the rest go to a {@link Comparison}. It changes nothing.
 */
final class Survey {
  private static final int IDS_AT_ONCE = 4096;

  /** The synchronized wrapper of each collection that has one. */
  final IdentityHashMap<Object, Object> guards = new IdentityHashMap<>();

  private final Storing storing;
  private final Loader loader;
  private final Set<Object> owners;
  private final Comparison comparison;
  private final List<Change> changes = new ArrayList<>();

  Survey(Storing storing, Loader loader) {
    this.storing = storing;
    this.loader = loader;
    owners = storing.looseParts().owners();
    comparison = new Comparison(storing, loader, owners);
  }

  List<Change> ofAll() {
    return of(storing.registry().storedIds());
  }

  List<Change> of(long[] ids) {
    Arrays.sort(ids);
    for (int from = 0; from < ids.length; from += IDS_AT_ONCE) {
      LongList listed = new LongList();
      List<Object> entities = new ArrayList<>();
      for (int i = from; i < Math.min(ids.length, from + IDS_AT_ONCE); i++) {
        list(ids[i], listed, entities);
      }
      check(listed.toArray(), entities);
    }
    return changes;
  }

  private void list(long id, LongList ids, List<Object> entities) {
    for (Object entity : id > 0 ? storing.registry().getAll(id) : List.of()) {
      TypeHandler handler = storing.dictionary().handlerOf(entity);
      if (handler.guardsParts()) {
        guards.put(handler.parts(entity).get(0), entity);
      }
      if (handler.canChange() || (!owners.isEmpty() && owners.contains(entity))) {
        ids.add(id);
        entities.add(entity);
      }
    }
  }

  private void check(long[] ids, List<Object> entities) {
    DryEncoder encoder = new DryEncoder(storing, (referent, slot) -> {});
    if (encoder.encode(ids, entities)) {
      compare(ids, entities, withOtherBytes(ids, encoder.batch));
    } else if (ids.length == 1) {
      compare(ids, entities, new int[] {0});
    } else {
      int half = ids.length / 2;
      check(Arrays.copyOf(ids, half), entities.subList(0, half));
      check(Arrays.copyOfRange(ids, half, ids.length), entities.subList(half, ids.length));
    }
  }

  private int[] withOtherBytes(long[] ids, RecordBatch now) {
    RecordSource source = storing.store().get().source();
    source.expect(ids);
    ByteSource stored = new ByteSource();
    IntStream.Builder others = IntStream.builder();
    for (int i = 0; i < ids.length; i++) {
      if (!source.read(ids[i], stored) || !now.hasBody(i, stored)) {
        others.add(i);
      }
    }
    return others.build().toArray();
  }

  private void compare(long[] ids, List<Object> entities, int[] suspects) {
    if (suspects.length == 0) {
      return;
    }
    List<StoredRecord> records =
        loader.read(IntStream.of(suspects).mapToLong(i -> ids[i]).toArray());
    for (int i = 0; i < suspects.length; i++) {
      long id = ids[suspects[i]];
      Object entity = entities.get(suspects[i]);
      // A shared instance has several ids, and is only ever written under one.
      List<String> fields =
          loader.idOf(entity) == id
              ? comparison.differences(id, records.get(i), entity)
              : List.of();
      if (!fields.isEmpty()) {
        changes.add(new Change(id, entity, fields));
      }
    }
  }

  /** Whether an object is the root that the storage names. */
  boolean isStoredRoot(@Nullable Object root) {
    long id = Catalog.readRoot(storing.store().get().source());
    return comparison.isSame(id == 0 ? null : new RecordReader.Entity(id), root);
  }
}
