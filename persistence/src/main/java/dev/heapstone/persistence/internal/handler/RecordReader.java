package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.format.ValueKind;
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

    /** Application code has made a record's instance, which may so hold objects that are new. */
    default void mayHoldNewObjects(long owner) {}

    /** A converter has made a record's instance, or has picked one that exists. */
    default void converted(long owner, Object instance) {}

    /** Whether a record is loaded into an instance that was there before. */
    default boolean isGiven(long owner) {
      return false;
    }

    LazyOwner lazyOwner();
  }

  /** Stands for an instance of a deleted class, and for a deleted enum constant. */
  public static final Object DELETED = new Object();

  /** A reference that is not followed. */
  public record Entity(long id) {}

  private static final long NEW_LAZY = ValueKind.IN_NEW_LAZY.head();

  private final ByteSource in = new ByteSource();
  private final StoredTypes types;
  private final ValueCache values;
  private final Entities entities;
  private long id;
  private int start;
  private int firstReference;
  private int reference;

  /** What is left of a run of entities. */
  private int run;

  public RecordReader(StoredTypes types, ValueCache values, Entities entities) {
    this.types = types;
    this.values = values;
    this.entities = entities;
  }

  /** Moves to a record's body, after its type number. */
  public RecordReader at(long id, byte[] bytes, int start, int end, int firstReference) {
    this.id = id;
    this.start = start;
    this.firstReference = firstReference;
    reference = firstReference;
    run = 0;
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

  void mayHoldNewObjects() {
    entities.mayHoldNewObjects(id);
  }

  boolean fillsExisting() {
    return entities.isGiven(id);
  }

  Object converted(Object instance) {
    entities.converted(id, instance);
    return instance;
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
    Object referent = reference(in.readUnsigned());
    return referent == DELETED ? null : referent;
  }

  @Nullable Object readBoxed(FieldKind kind) {
    return kind == FieldKind.REFERENCE ? readReference() : kind.read(in);
  }

  /**
   * The stored side of {@link TypeHandler#parts}, with an {@link Entity} for each entity. A column
   * of primitives is left out.
   */
  public List<@Nullable Object> readParts(TypeDefinition definition) {
    List<@Nullable Object> parts = new ArrayList<>();
    LongList ids = new LongList();
    References.inFields(definition, 0, id, in, ids);
    References.inColumns(definition, id, Long.MAX_VALUE, in, ids);
    RecordReader reader =
        new RecordReader(
                types,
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
    int rows =
        definition.columns().isEmpty() || definition.columns().get(0).kind() != FieldKind.REFERENCE
            ? 0
            : reader.readRowCount();
    for (int left = definition.columns().size(); left > 0; left--) {
      Collections.addAll(parts, reader.readColumn(new Object[rows], DELETED));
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

  /** Fills an array, with {@code deleted} in place of {@link #DELETED}. */
  @Nullable Object[] readColumn(@Nullable Object[] column, @Nullable Object deleted) {
    for (int row = 0; row < column.length; row++) {
      Object element = readRow();
      column[row] = element == DELETED ? deleted : element;
    }
    return column;
  }

  /** The next slot of a column, which may be {@link #DELETED}. */
  @Nullable Object readRow() {
    while (run == 0) {
      long head = in.readUnsigned();
      if (head != Head.RUN) {
        return reference(head);
      }
      run = in.readAtMost(Integer.MAX_VALUE);
    }
    run--;
    return entities.get(reference++);
  }

  private @Nullable Object reference(long head) {
    return Head.form(head) == Head.ENTITY ? entities.get(reference++) : value(head);
  }

  private @Nullable Object value(long head) {
    if (head == Head.NULL) {
      return null;
    }
    if (Head.form(head) == Head.ENUM) {
      return types.constant(Head.operand(head), in.readAtMost(Integer.MAX_VALUE));
    }
    return head == NEW_LAZY ? newLazy() : values.read(head, in);
  }

  /** A reference for a field that was stored before it became lazy. */
  @SuppressWarnings("NullAway") // it does not see that the type argument is nullable
  private Object newLazy() {
    in.readCount();
    long head = in.readUnsigned();
    if (Head.form(head) == Head.ENTITY) {
      return entities.lazyOwner().lazyWithoutRecord(Head.entityId(head, id));
    }
    Object value = value(head);
    return Lazy.<@Nullable Object>Reference(value == DELETED ? null : value);
  }
}
