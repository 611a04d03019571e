package dev.heapstone.storage.internal.salvage;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.TypeDefinition;

/** Steps through a record: its fields, and then each column from top to bottom. */
final class Cells {
  /** The {@link #row} of a field. */
  static final int FIELD = -1;

  private final TypeDefinition type;
  private final long id;
  private final ByteSource in;

  /** Counts the fields, and then the columns. */
  private int index = -1;

  private int rows;
  private int row = FIELD;
  private int start;
  private long entity;
  private long enumType;
  private long lastInColumn;
  private int run;

  /** Takes a body from just behind its type's number, and leaves {@code body} as it is. */
  Cells(TypeDefinition type, long id, ByteSource body) {
    this.type = type;
    this.id = id;
    in = new ByteSource(body.array(), body.position(), body.end());
  }

  /** Moves to the next cell, or returns false at the end. Throws {@link MalformedException}. */
  boolean next() {
    if (row != FIELD && row + 1 < rows) {
      row++;
    } else if (++index >= type.fields().size() && !startColumn()) {
      if (in.remaining() > 0) {
        throw new MalformedException("it is longer than its type says");
      }
      return false;
    }
    read(field().kind());
    return true;
  }

  private boolean startColumn() {
    int column = index - type.fields().size();
    if (column == type.columns().size()) {
      return false;
    }
    rows = column == 0 ? in.readAtMost(Integer.MAX_VALUE) : rows;
    row = 0;
    lastInColumn = id;
    return rows > 0;
  }

  private void read(FieldKind kind) {
    start = in.position();
    entity = 0;
    enumType = 0;
    if (kind == FieldKind.REFERENCE) {
      readSlot();
    } else if (row == FIELD) {
      References.inField(kind, id, in);
    } else {
      in.skip(kind.width());
    }
  }

  private void readSlot() {
    while (run == 0) {
      long head = in.readUnsigned();
      if (head != Head.RUN || row == FIELD) {
        in.rewind(start);
        enumType = Head.form(head) == Head.ENUM ? Head.operand(head) : 0;
        entity = References.inField(FieldKind.REFERENCE, row == FIELD ? id : lastInColumn, in);
        lastInColumn = entity == 0 ? lastInColumn : entity;
        return;
      }
      run = in.readAtMost(rows - row);
      start = in.position();
    }
    run--;
    entity = ++lastInColumn;
  }

  /** The field or the column. */
  FieldDefinition field() {
    int fields = type.fields().size();
    return index < fields ? type.fields().get(index) : type.columns().get(index - fields);
  }

  int row() {
    return row;
  }

  /** Known once the fields are passed. */
  int rows() {
    return rows;
  }

  /** The id that this cell refers to, or 0. */
  long entity() {
    return entity;
  }

  /** The record without which this cell means nothing: an entity's, an enum's definition, or 0. */
  long needs() {
    return entity - enumType;
  }

  /** Copies a cell that refers to no entity. */
  void copyTo(ByteSink out) {
    out.writeBytes(in.array(), start, in.position() - start);
  }
}
