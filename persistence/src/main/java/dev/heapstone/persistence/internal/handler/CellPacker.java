package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.records.RecordBatch;

/** Turns {@link Cell}s into the records of a batch. */
final class CellPacker {
  private final RecordBatch batch;
  private ByteSink out = new ByteSink(0);
  private boolean isOpen;
  private long id;

  // Ids in a column are distances from the one before, and those that count up are a run.
  private long last;
  private int run;

  CellPacker(RecordBatch batch) {
    this.batch = batch;
  }

  /** The open record. */
  ByteSink bytes() {
    return out;
  }

  /** The id that would continue a run, or 0 if there is none. */
  long nextInRun() {
    return run > 0 ? last + 1 : 0;
  }

  void extendRun(int count) {
    run += count;
    last += count;
  }

  void pack(Cell cell) {
    switch (cell.kind) {
      case RECORD -> begin(cell);
      case NUMBER -> out.writeUnsigned(cell.number);
      case FOUR_BYTES -> out.writeInt((int) cell.number);
      case EIGHT_BYTES -> out.writeLong(cell.number);
      case VALUE, FIELD -> packSlot(cell, id);
      case ELEMENT -> packElement(cell);
      case COLUMN_END -> {
        endRun();
        last = id;
      }
    }
  }

  private void begin(Cell cell) {
    end();
    out = batch.begin();
    isOpen = true;
    id = cell.number;
    last = id;
    out.writeUnsigned(cell.type().number);
  }

  /** Ends the open record, if there is one. */
  void end() {
    if (isOpen) {
      batch.end(id);
      isOpen = false;
    }
  }

  private void packElement(Cell cell) {
    if (cell.number == last + 1) {
      extendRun(1);
    } else {
      endRun();
      packSlot(cell, last);
      last = cell.number == 0 ? last : cell.number;
    }
  }

  private void endRun() {
    Head.writeRun(run, out);
    run = 0;
  }

  private void packSlot(Cell cell, long base) {
    if (cell.isValue) {
      writeValue(requireNonNull(cell.referent), cell.type(), out);
    } else {
      out.writeUnsigned(cell.number == 0 ? Head.NULL : Head.entity(cell.number, base));
    }
  }

  @SuppressWarnings("EnumOrdinal") // the definition lists the names in this order
  static void writeValue(Object value, KnownType type, ByteSink out) {
    if (value instanceof Enum<?> constant) {
      out.writeUnsigned(Head.of(Head.ENUM, type.number));
      out.writeUnsigned(constant.ordinal());
    } else {
      Values.write(requireNonNull(type.valueKind), value, out);
    }
  }
}
