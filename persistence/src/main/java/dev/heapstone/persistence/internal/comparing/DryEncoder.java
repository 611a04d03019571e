package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.persistence.internal.handler.Cell;
import dev.heapstone.persistence.internal.handler.KnownType;
import dev.heapstone.persistence.internal.handler.RecordWriter;
import dev.heapstone.persistence.internal.handler.Slot;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Encodes entities as a store would, but follows no reference and gives out no id. */
final class DryEncoder extends RecordWriter {
  /** Stands for an object without an id. No record refers to it. */
  private static final long NEW = 1L << 58;

  final RecordBatch batch;
  private final Storing storing;

  /** Hears of each entity that is referred to. */
  private final BiConsumer<Object, Slot> referents;

  DryEncoder(Storing storing, BiConsumer<Object, Slot> referents) {
    this(storing, referents, new RecordBatch());
  }

  private DryEncoder(Storing storing, BiConsumer<Object, Slot> referents, RecordBatch batch) {
    super(storing.dictionary(), batch);
    this.batch = batch;
    this.storing = storing;
    this.referents = referents;
  }

  /** Returns false if one of them cannot be stored now, which leaves this encoder useless. */
  boolean encode(long[] ids, List<Object> entities) {
    try {
      for (int i = 0; i < ids.length; i++) {
        writeRecord(entities.get(i), typeOf(entities.get(i)), ids[i]);
        if (isFull()) {
          flush();
        }
      }
      finish();
      return true;
    } catch (RuntimeException | ReflectiveOperationException e) {
      return false;
    }
  }

  @Override
  protected void identify(Cell[] cells, int count) {
    Object[] entities = new Object[count];
    for (int i = 0; i < count; i++) {
      entities[i] = cells[i].entity();
    }
    long[] ids = storing.registry().findAll(entities);
    for (int i = 0; i < count; i++) {
      cells[i].setId(ids[i] == 0 ? NEW : ids[i]);
      referents.accept(entities[i], cells[i].slot());
    }
  }

  @Override
  protected int storedRun(@Nullable Object[] column, int row, long id, Slot slot) {
    return 0;
  }

  @Override
  protected long referentOf(LazyReference<?> lazy, Slot slot) {
    return NEW;
  }

  @Override
  protected LazyOwner storage() {
    return storing.lazyOwner();
  }

  @Override
  protected void afterCommit(Runnable action) {}

  @Override
  protected void uses(KnownType type) {}
}
