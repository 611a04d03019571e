package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import org.jspecify.annotations.Nullable;

/** What handlers read records through. */
public final class RecordReader {
  /** The load that a record is part of. */
  public interface Entities {
    /** The instance for an id, or null if it is to be left out for now. */
    @Nullable Object get(long id);

    /** A record's constructor was given an entity, and has kept {@code component} for it. */
    void kept(long id, Object component);

    LazyOwner lazyOwner();
  }

  private final ByteSource in = new ByteSource();
  private final TypeDictionary dictionary;
  private final ValueCache values;
  private final Entities entities;
  private long id;

  public RecordReader(TypeDictionary dictionary, ValueCache values, Entities entities) {
    this.dictionary = dictionary;
    this.values = values;
    this.entities = entities;
  }

  /** Moves to a record's body, after its type number. */
  public RecordReader at(long recordId, byte[] bytes, int start, int end) {
    id = recordId;
    in.reset(bytes, start, end);
    return this;
  }

  ByteSource bytes() {
    return in;
  }

  Entities entities() {
    return entities;
  }

  boolean readBoolean() {
    return in.readUnsigned() != 0;
  }

  byte readByte() {
    return (byte) in.readSigned();
  }

  short readShort() {
    return (short) in.readSigned();
  }

  char readChar() {
    return (char) in.readUnsigned();
  }

  int readInt() {
    return (int) in.readSigned();
  }

  long readLong() {
    return in.readSigned();
  }

  float readFloat() {
    return Float.intBitsToFloat(in.readInt());
  }

  double readDouble() {
    return Double.longBitsToDouble(in.readLong());
  }

  @Nullable Object readReference() {
    long head = in.readUnsigned();
    return Head.form(head) == Head.ENTITY ? entities.get(Head.entityId(head, id)) : value(head);
  }

  /** Reads past a field, and returns the id that it refers to, or 0. */
  long skipField(FieldKind kind) {
    return References.inField(kind, id, in);
  }

  /** The loader has checked the count against the record by scanning it. */
  int readRowCount() {
    return in.readAtMost(Integer.MAX_VALUE);
  }

  @Nullable Object[] readColumn(@Nullable Object[] column) {
    long last = id;
    int row = 0;
    while (row < column.length) {
      long head = in.readUnsigned();
      if (head == Head.RUN) {
        for (int run = in.readAtMost(column.length - row); run > 0; run--) {
          column[row++] = entities.get(++last);
        }
      } else if (Head.form(head) == Head.ENTITY) {
        last = Head.entityId(head, last);
        column[row++] = entities.get(last);
      } else {
        column[row++] = value(head);
      }
    }
    return column;
  }

  private @Nullable Object value(long head) {
    if (head == Head.NULL) {
      return null;
    }
    if (Head.form(head) == Head.ENUM) {
      return dictionary.constant(Head.operand(head), in.readAtMost(Integer.MAX_VALUE));
    }
    return values.share(Values.read(head, in));
  }
}
