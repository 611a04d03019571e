package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What handlers read records through. */
public final class RecordReader {
  /**
   * The load that a record is part of. It numbers the references to entities in all its records.
   */
  public interface Entities {
    /** The instance for a reference, or null if it is to be left out for now. */
    @Nullable Object get(int reference);

    /** A record's constructor was given an entity, and has kept {@code component} for it. */
    void kept(long owner, int reference, Object component);

    LazyOwner lazyOwner();
  }

  /** A reference that is not followed. */
  public record Entity(long id) {}

  private final ByteSource in = new ByteSource();
  private final TypeDictionary dictionary;
  private final ValueCache values;
  private final Entities entities;
  private long id;
  private int start;
  private int firstReference;
  private int reference;

  public RecordReader(TypeDictionary dictionary, ValueCache values, Entities entities) {
    this.dictionary = dictionary;
    this.values = values;
    this.entities = entities;
  }

  /** Moves to a record's body, after its type number. */
  public RecordReader at(long id, byte[] bytes, int start, int end, int firstReference) {
    this.id = id;
    this.start = start;
    this.firstReference = firstReference;
    reference = firstReference;
    in.reset(bytes, start, end);
    return this;
  }

  /** How many references to entities were read or skipped in this record. */
  int entitiesRead() {
    return reference - firstReference;
  }

  /** Goes back to the start of the body. */
  void rewind() {
    in.rewind(start);
    reference = firstReference;
  }

  /** Tells the load what a constructor has kept for the entity that was just read or skipped. */
  void kept(Object component) {
    entities.kept(id, reference - 1, component);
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
    return reference(in.readUnsigned());
  }

  @Nullable Object readBoxed(FieldKind kind) {
    return switch (kind) {
      case BOOLEAN -> readBoolean();
      case BYTE -> readByte();
      case SHORT -> readShort();
      case CHAR -> readChar();
      case INT -> readInt();
      case LONG -> readLong();
      case FLOAT -> readFloat();
      case DOUBLE -> readDouble();
      case REFERENCE -> readReference();
    };
  }

  /** The stored side of {@link TypeHandler#parts}, with an {@link Entity} for each entity. */
  public List<@Nullable Object> readParts(TypeDefinition definition) {
    List<@Nullable Object> parts = new ArrayList<>();
    LongList ids = new LongList();
    References.inFields(definition, id, in, ids);
    References.inColumns(definition, id, Long.MAX_VALUE, in, ids);
    RecordReader reader =
        new RecordReader(
                dictionary,
                values,
                new Entities() {
                  @Override
                  public Object get(int reference) {
                    return new Entity(ids.get(reference));
                  }

                  @Override
                  public void kept(long owner, int reference, Object component) {}

                  @Override
                  public LazyOwner lazyOwner() {
                    return entities.lazyOwner();
                  }
                })
            .at(id, in.array(), start, in.end(), 0);
    for (FieldDefinition field : definition.fields()) {
      parts.add(reader.readBoxed(field.kind()));
    }
    int rows = definition.columns().isEmpty() ? 0 : reader.readRowCount();
    for (int left = definition.columns().size(); left > 0; left--) {
      Collections.addAll(parts, reader.readColumn(new Object[rows]));
    }
    return parts;
  }

  /** Reads past a field, and returns the id that it refers to, or 0. */
  long skipField(FieldKind kind) {
    long referent = References.inField(kind, id, in);
    reference += referent == 0 ? 0 : 1;
    return referent;
  }

  /** The loader has checked the count against the record by scanning it. */
  int readRowCount() {
    return in.readAtMost(Integer.MAX_VALUE);
  }

  @Nullable Object[] readColumn(@Nullable Object[] column) {

    int row = 0;
    while (row < column.length) {
      long head = in.readUnsigned();
      if (head == Head.RUN) {
        for (int run = in.readAtMost(column.length - row); run > 0; run--) {
          column[row++] = entities.get(reference++);
        }
      } else {
        column[row++] = reference(head);
      }
    }
    return column;
  }

  /** Replaces a list's elements with a column. */
  void readColumn(int rows, List<@Nullable Object> list) {
    list.clear();
    while (list.size() < rows) {
      long head = in.readUnsigned();
      if (head == Head.RUN) {
        for (int run = in.readAtMost(rows - list.size()); run > 0; run--) {
          list.add(entities.get(reference++));
        }
      } else {
        list.add(reference(head));
      }
    }
  }

  private @Nullable Object reference(long head) {
    return Head.form(head) == Head.ENTITY ? entities.get(reference++) : value(head);
  }

  private @Nullable Object value(long head) {
    if (head == Head.NULL) {
      return null;
    }
    if (Head.form(head) == Head.ENUM) {
      return dictionary.constant(Head.operand(head), in.readAtMost(Integer.MAX_VALUE));
    }
    return values.read(head, in);
  }
}
