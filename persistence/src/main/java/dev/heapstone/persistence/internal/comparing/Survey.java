package dev.heapstone.persistence.internal.comparing;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.handler.RecordMatcher;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.loading.StoredRecord;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.registry.Inventory;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entities in memory that differ from their records. A {@link RecordMatcher} shows most
 * to be unchanged; the rest go to a {@link Comparison}. It changes nothing.
 */
final class Survey {
  private static final int IDS_AT_ONCE = 256;

  private record Candidate(long id, Object entity) {}

  /** The synchronized wrapper of each collection that has one. */
  final IdentityHashMap<Object, Object> guards = new IdentityHashMap<>();

  private final Storing storing;
  private final Loader loader;

  private final Comparison comparison;
  private final List<Change> changes = new ArrayList<>();
  private final RecordSource source;
  private final ByteSource record = new ByteSource();

  /** Keeps the compiler from dropping reads. */
  int fetched;

  Survey(Storing storing, Loader loader) {
    this.storing = storing;
    this.loader = loader;
    source = storing.store().get().source();
    comparison = new Comparison(storing, loader);
  }

  /** In the order of their ids. */
  List<Change> ofAll() {
    Inventory inventory = storing.registry().inventory();
    RecordMatcher matcher = new RecordMatcher(storing.dictionary(), inventory::get);

    inventory.forEachPage(
        ids ->
            check(
                ids,
                id ->
                    inventory.isShared(id)
                        ? storing.registry().getAll(id)
                        : List.of(requireNonNull(inventory.get(id))),
                matcher));
    return changes;
  }

  List<Change> of(long[] ids) {
    Arrays.sort(ids);
    RecordMatcher matcher = new RecordMatcher(storing.dictionary(), storing.registry()::get);
    for (int from = 0; from < ids.length; from += IDS_AT_ONCE) {
      check(
          Arrays.copyOfRange(ids, from, Math.min(ids.length, from + IDS_AT_ONCE)),
          storing.registry()::getAll,
          matcher);
    }
    return changes;
  }

  private void check(long[] wanted, LongFunction<List<Object>> instances, RecordMatcher matcher) {
    List<Candidate> all = new ArrayList<>(wanted.length);
    for (long id : wanted) {
      for (Object entity : instances.apply(id)) {
        all.add(new Candidate(id, entity));
      }
    }
    fetch(all);
    all.removeIf(candidate -> !mayHaveChanged(candidate.entity));
    for (Candidate candidate : all) {
      if (isHalfRefilled(candidate)) {
        changes.add(new Change(candidate.id, candidate.entity, List.of(Comparison.CONTENT)));
      }
    }
    all.removeIf(this::isHalfRefilled);
    source.expect(idsOf(all));
    all.removeIf(candidate -> source.read(candidate.id, record) && matches(candidate, matcher));
    if (!all.isEmpty()) {
      compare(all);
    }
  }

  /** Brings them into the processor's cache, in a loop in which it waits for many at once. */
  private void fetch(List<Candidate> all) {
    int sum = 0;
    for (int i = 0; i < all.size(); i++) {
      sum += all.get(i).entity instanceof String ? 1 : 0;
    }
    fetched = sum;
  }

  private static long[] idsOf(List<Candidate> all) {
    long[] ids = new long[all.size()];
    Arrays.setAll(ids, i -> all.get(i).id);
    return ids;
  }

  private boolean mayHaveChanged(Object entity) {
    TypeHandler handler = storing.dictionary().handlerOf(entity);
    if (handler.guardsParts()) {
      guards.put(handler.parts(entity).get(0), entity);
    }
    return handler.canChange() || storing.looseParts().isOwner(entity);
  }

  /** Such an entity counts as changed whatever it holds, so that the next reload fills it. */
  private boolean isHalfRefilled(Candidate candidate) {
    return storing.failedRefills().contains(candidate.id);
  }

  private boolean matches(Candidate candidate, RecordMatcher matcher) {
    try {
      return matcher.matches(candidate.id, candidate.entity, record);
    } catch (RuntimeException e) {
      // Another thread is changing it, or it holds what cannot be stored.
      return false;
    }
  }

  private void compare(List<Candidate> suspects) {
    List<StoredRecord> records = loader.read(idsOf(suspects));
    for (int i = 0; i < suspects.size(); i++) {
      long id = suspects.get(i).id;
      Object entity = suspects.get(i).entity;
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
    long id = Root.APPLICATION.read(source);
    return comparison.isSame(id == 0 ? null : new RecordReader.Entity(id), root);
  }
}
