package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.records.RecordBatch;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What handlers write records through. The subclass decides about the entities they refer to.
 *
 * <p>What is written waits in {@link Cell}s, which then pass through a few short loops together. So
 * the processor waits for main memory at many objects at once, and when a new type turns up, the
 * JIT compiler redoes one loop and not all.
 */
public abstract class RecordWriter {
  /** Longer strings are entities, so that a shared text is stored once. */
  private static final int LONGEST_INLINE_STRING = 128;

  /** About this many cells stay in the processor's cache. */
  private static final int ENOUGH_CELLS = 512;

  private static final int SHORT_COLUMN = 64;

  /** What a record can need beside a cell for each field: its start and a count or a value. */
  private static final int OTHER_CELLS = 2;

  /** The garbage collector tracks each write to an old cell, and none to a young one. */
  private static final int USES_OF_A_CELL = 512;

  private final TypeDictionary dictionary;
  private final CellPacker packer;
  private Cell[] cells = {};
  private int size;
  private int uses;

  /** Keeps the compiler from dropping reads. */
  int fetched;

  private long id;
  private @Nullable Object refused;

  /** The number of the record that is being worked on, and so has failed if anything has. */
  protected int owner = -1;

  protected RecordWriter(TypeDictionary dictionary, RecordBatch batch) {
    this.dictionary = dictionary;
    packer = new CellPacker(batch);
  }

  /** Sets the id in each of the first {@code count} cells. It may change {@link #owner}. */
  protected abstract void identify(Cell[] entities, int count);

  /**
   * How many elements from a row on are stored under the ids from {@code id} on, and need no closer
   * look.
   */
  protected abstract int storedRun(@Nullable Object[] column, int row, long id, Slot slot);

  /** The id to write for a lazy reference's referent, or 0 for null. */
  protected abstract long referentOf(LazyReference<?> lazy, Slot slot);

  /** The storage that the records are for. */
  protected abstract LazyOwner storage();

  /**
   * Has an action run when these records are committed. It is run again if the heap runs out in it.
   */
  protected abstract void afterCommit(Runnable action);

  /** Has an action run if the call of {@code store} that writes this record fails. */
  protected abstract void afterRefusal(Runnable undo);

  /** A record mentions this type's number. */
  protected abstract void uses(KnownType type);

  /**
   * Reads an entity, whose record is the {@link #owner}'s. It is in the batch after {@link
   * #finish}.
   */
  protected final void writeRecord(Object entity, KnownType type, long entityId)
      throws ReflectiveOperationException {
    id = entityId;
    uses(type);
    reserve(type.fieldCount + OTHER_CELLS);
    add(Cell.Kind.RECORD, entityId, null).type = type;
    type.handler.write(entity, this);
  }

  protected final void finish() {
    flush();
    packer.end();
  }

  protected final KnownType typeOf(Object object, Slot slot) {
    KnownType type = slot.recent;
    if (type == null || type.type != object.getClass() || dictionary.handlers.isConstant(object)) {
      type = typeOf(object);
      if (type.handler instanceof SerialHandler serial) {
        refused = object;
        serial.checkFits(object, slot.declared);
        refused = null;
      }
      slot.recent = type;
    }
    return type;
  }

  protected final KnownType typeOf(Object object) {
    try {
      return dictionary.typeOfInstance(object);
    } catch (Refusal e) {
      refused = object;
      throw e;
    }
  }

  /** The object that a {@link Refusal} was about, unless that is the one being written. */
  protected final @Nullable Object refused() {
    return refused;
  }

  /** The record's bytes, to add to until the next call of this writer. The others are faster. */
  final ByteSink bytes() {
    flush();
    return packer.bytes();
  }

  final void writeUnsigned(long number) {
    add(Cell.Kind.NUMBER, number, null);
  }

  final void writeSigned(long number) {
    add(Cell.Kind.NUMBER, ByteSink.zigzag(number), null);
  }

  final void writeFloat(float number) {
    add(Cell.Kind.FOUR_BYTES, Float.floatToRawIntBits(number), null);
  }

  final void writeDouble(double number) {
    add(Cell.Kind.EIGHT_BYTES, Double.doubleToRawLongBits(number), null);
  }

  final void writeValue(Object value, Slot slot) {
    add(Cell.Kind.VALUE, 0, value).slot = slot;
  }

  final void writeReference(@Nullable Object referent, Slot slot) {
    add(Cell.Kind.FIELD, 0, referent).slot = slot;
  }

  /** Writes fields from their boxed values. */
  final void writeFields(TypeDefinition definition, List<@Nullable Object> values, Slot slot) {
    for (int i = 0; i < values.size(); i++) {
      FieldDefinition field = definition.fields().get(i);
      if (field.kind() == FieldKind.REFERENCE) {
        writeReference(values.get(i), slot);
      } else {
        field.kind().write(requireNonNull(values.get(i), field.name()), bytes());
      }
    }
  }

  final void writeLazy(LazyReference<?> lazy, Slot slot) {
    long referent = referentOf(lazy, slot);
    writeUnsigned(referent == 0 ? Head.NULL : Head.entity(referent, id));
  }

  /** Unless the slot rewrites some referents, the column must be a copy that nobody changes. */
  final void writeColumn(@Nullable Object[] column, Slot slot) {
    writeElements(
        column, column.length > SHORT_COLUMN ? writeMostOf(column, slot) : 0, column.length, slot);
    add(Cell.Kind.COLUMN_END, 0, null);
  }

  /** Returns the first row that is left. */
  private int writeMostOf(@Nullable Object[] column, Slot slot) {
    int row = 0;
    while (column.length - row > SHORT_COLUMN) {
      writeElements(column, row, row + SHORT_COLUMN, slot);
      flush();
      row += SHORT_COLUMN;
      // A long list that is stored again is mostly what it was, which takes no cells to find out.
      long next = packer.nextInRun();
      int stored = next == 0 ? 0 : storedRun(column, row, next, slot);
      packer.extendRun(stored);
      row += stored;
    }
    return row;
  }

  private void writeElements(@Nullable Object[] column, int from, int to, Slot slot) {
    reserve(to - from + 1);
    for (int row = from; row < to; row++) {
      add(Cell.Kind.ELEMENT, 0, column[row]).slot = slot;
    }
  }

  private Cell add(Cell.Kind kind, long number, @Nullable Object referent) {
    Cell cell = cells[size++];
    cell.kind = kind;
    cell.owner = owner;
    cell.number = number;
    cell.referent = referent;
    cell.isValue = false;
    return cell;
  }

  private void reserve(int count) {
    if (count > cells.length - size) {
      renewCells(Math.max(size + count, 2 * cells.length));
    }
  }

  private void renewCells(int capacity) {
    cells = Arrays.copyOf(cells, capacity);
    for (int i = size; i < capacity; i++) {
      cells[i] = new Cell();
    }
  }

  /** Whether it is time to {@link #flush}. */
  protected final boolean isFull() {
    return size >= ENOUGH_CELLS;
  }

  /** Has all entities that were written so far identified, and packs the cells. */
  protected final void flush() {
    if (size > 0) {
      int writing = owner;
      fetchReferents();
      Cell[] entities = new Cell[size];
      identify(entities, findEntities(entities));
      pack();
      size = 0;
      owner = writing;
      if (++uses % USES_OF_A_CELL == 0) {
        renewCells(cells.length);
      }
    }
  }

  /** Brings them into the processor's cache, in a loop with no branch to mispredict. */
  private void fetchReferents() {
    int sum = 0;
    for (int i = 0; i < size; i++) {
      sum += cells[i].referent instanceof String ? 1 : 0;
    }
    fetched = sum;
  }

  private int findEntities(Cell[] entities) {
    int count = 0;
    for (int i = 0; i < size; i++) {
      Cell cell = cells[i];
      if (cell.referent != null && isEntity(cell, cell.referent)) {
        entities[count++] = cell;
      }
    }
    return count;
  }

  private boolean isEntity(Cell cell, Object referent) {
    owner = cell.owner;
    KnownType type = typeOf(referent, cell.slot);
    cell.type = type;
    if (referent instanceof String text) {
      cell.isValue = text.length() <= LONGEST_INLINE_STRING || cell.kind == Cell.Kind.VALUE;
    } else if (referent instanceof Enum<?>) {
      uses(type);
      cell.isValue = true;
    } else {
      cell.isValue = type.valueKind != null;
    }
    return !cell.isValue;
  }

  private void pack() {
    for (int i = 0; i < size; i++) {
      owner = cells[i].owner;
      packer.pack(cells[i]);
    }
  }
}
