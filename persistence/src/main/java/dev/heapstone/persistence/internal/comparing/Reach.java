package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The entities that a record leads to, by stored references. */
final class Reach {
  /** A source holds on to what it has read. */
  private static final int RECORDS_OF_A_SOURCE = 1024;

  /** Those found so far that are in memory. */
  final LongList inMemory = new LongList();

  private final Storing storing;
  private final LongSet found = new LongSet();

  /** Those that are not, and have not been read. */
  private final LongList unloaded = new LongList();

  /** Goes as far as the entities are in memory. */
  Reach(long id, Storing storing) {
    this.storing = storing;
    LongList first = new LongList();
    first.add(id);
    found.add(id);
    walk(first, unloaded, () -> true);
  }

  boolean isComplete() {
    return unloaded.size() == 0;
  }

  boolean contains(long id) {
    return found.contains(id);
  }

  /**
   * Reads on through what is not in memory, until it has found all of these or there is no more.
   */
  void search(LongStream ids) {
    Deque<Long> wanted = new ArrayDeque<>(ids.boxed().toList());
    walk(
        unloaded,
        null,
        () -> {
          while (!wanted.isEmpty() && found.contains(wanted.element())) {
            wanted.remove();
          }
          return !wanted.isEmpty();
        });
  }

  /** Entities that are not in memory go to {@code later} if that is given. */
  private void walk(LongList stack, @Nullable LongList later, BooleanSupplier goesOn) {
    RecordStore store = storing.store().get();
    RecordSource source = store.source();
    for (int read = 1; stack.size() > 0 && goesOn.getAsBoolean(); read++) {
      long id = stack.last();
      stack.truncate(stack.size() - 1);
      source = read % RECORDS_OF_A_SOURCE == 0 ? store.source() : source;
      if (storing.registry().get(id) != null) {
        inMemory.add(id);
      } else if (later != null) {
        later.add(id);
        continue;
      }
      pushReferents(id, source, store.highestId(), stack);
    }
  }

  private void pushReferents(long id, RecordSource source, long highestId, LongList stack) {
    ByteSource body = new ByteSource();
    LongList referents = new LongList();
    if (source.read(id, body)) {
      TypeDefinition type = storing.dictionary().definition(body.readUnsigned());
      References.inFields(type, 0, id, body, referents);
      References.inColumns(type, id, highestId, body, referents);
    }
    for (int i = referents.size() - 1; i >= 0; i--) {
      if (found.add(referents.get(i))) {
        stack.add(referents.get(i));
      }
    }
  }
}
