package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import org.jspecify.annotations.Nullable;

/** What handlers write records through. The subclass decides about the entities they refer to. */
public abstract class RecordWriter {
  /** Longer strings are entities, so that a shared text is stored once. */
  private static final int LONGEST_INLINE_STRING = 128;

  /** After this many ids that count up, more are likely to follow. */
  private static final int LONG_RUN = 8;

  private final TypeDictionary dictionary;
  private ByteSink out = new ByteSink(0);
  private long id;
  private @Nullable Object refused;

  protected RecordWriter(TypeDictionary dictionary) {
    this.dictionary = dictionary;
  }

  /**
   * The id to write for an entity, or 0 to write null.
   *
   * @param guess its likely id, or 0
   */
  protected abstract long idOf(Object entity, KnownType type, Slot slot, long guess);

  /**
   * How many elements from a row on are stored under the ids from {@code id} on, and need no closer
   * look.
   */
  protected abstract int storedRun(@Nullable Object[] column, int row, long id, Slot slot);

  /** The id to write for a lazy reference's referent, or 0 for null. */
  protected abstract long referentOf(LazyReference<?> lazy, Slot slot);

  /** A record mentions this type's number. */
  protected abstract void uses(KnownType type);

  protected final void writeRecord(Object entity, KnownType type, long entityId, ByteSink sink)
      throws ReflectiveOperationException {
    out = sink;
    id = entityId;
    uses(type);
    out.writeUnsigned(type.number);
    type.handler.write(entity, this);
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

  final ByteSink bytes() {
    return out;
  }

  final void writeReference(@Nullable Object referent, Slot slot) {
    KnownType type = entityType(referent, slot);
    long entity = type == null ? 0 : idOf(requireNonNull(referent), type, slot, 0);
    writeSlot(type == null ? referent : null, entity, id, slot);
  }

  final void writeLazy(LazyReference<?> lazy, Slot slot) {
    writeSlot(null, referentOf(lazy, slot), id, slot);
  }

  /** Writes ids as distances from the one before, and ids that count up as a run. */
  final void writeColumn(@Nullable Object[] column, Slot slot) {
    long last = id;
    int run = 0;
    for (int row = 0; row < column.length; ) {
      Object element = column[row++];
      KnownType type = entityType(element, slot);
      long entity =
          type == null ? 0 : idOf(requireNonNull(element), type, slot, run > 0 ? last + 1 : 0);
      if (entity == last + 1) {
        run++;
      } else {
        Head.writeRun(run, out);
        run = 0;
        writeSlot(type == null ? element : null, entity, last, slot);
      }
      last = entity == 0 ? last : entity;
      if (run % LONG_RUN == LONG_RUN - 1) {
        int stored = storedRun(column, row, last + 1, slot);
        row += stored;
        run += stored;
        last += stored;
      }
    }
    Head.writeRun(run, out);
  }

  /** The type of an entity; null for a value or null. */
  private @Nullable KnownType entityType(@Nullable Object referent, Slot slot) {
    if (referent == null || referent instanceof Enum<?>) {
      return null;
    }
    if (referent instanceof String text) {
      return text.length() > LONGEST_INLINE_STRING ? typeOf(text, slot) : null;
    }
    KnownType type = typeOf(referent, slot);
    return type.valueKind == null ? type : null;
  }

  private void writeSlot(@Nullable Object value, long entity, long base, Slot slot) {
    if (value != null) {
      writeValue(value, slot);
    } else {
      out.writeUnsigned(entity == 0 ? Head.NULL : Head.entity(entity, base));
    }
  }

  @SuppressWarnings("EnumOrdinal") // the definition lists the names in this order
  final void writeValue(Object value, Slot slot) {
    if (value instanceof String text) {
      Values.writeString(text, out);
    } else if (value instanceof Enum<?> constant) {
      KnownType type = typeOf(value, slot);
      uses(type);
      out.writeUnsigned(Head.of(Head.ENUM, type.number));
      out.writeUnsigned(constant.ordinal());
    } else {
      Values.write(requireNonNull(typeOf(value, slot).valueKind), value, out);
    }
  }
}
