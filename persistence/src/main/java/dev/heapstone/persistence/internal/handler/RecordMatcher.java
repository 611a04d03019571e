package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Tells quickly whether a record is what storing an entity would write. A no may only mean that it
 * cannot tell.
 */
public final class RecordMatcher {
  private final TypeDictionary dictionary;
  private final LongFunction<@Nullable Object> entities;
  private final ByteSink expected = new ByteSink(256);

  /** Takes the way from an id to its object. */
  public RecordMatcher(TypeDictionary dictionary, LongFunction<@Nullable Object> entities) {
    this.dictionary = dictionary;
    this.entities = entities;
  }

  public boolean matches(long id, Object entity, ByteSource record) {
    KnownType type = dictionary.typeOfInstance(entity);
    TypeDefinition definition = type.handler.definition();
    if (record.readUnsigned() != type.number || definition.isSerialForm()) {
      return false;
    }
    if (type.handler instanceof ArrayHandler arrays && !(entity instanceof Object[])) {
      return arrays.hasPrimitives(entity, record);
    }
    List<@Nullable Object> parts = type.handler.parts(entity);
    return parts.size() >= type.fieldCount
        && matchesFields(id, definition.fields(), parts, record)
        && matchesColumns(id, definition.columns().size(), parts, type.fieldCount, record);
  }

  private boolean matchesFields(
      long id, List<FieldDefinition> fields, List<@Nullable Object> parts, ByteSource record) {
    for (int i = 0; i < fields.size(); i++) {
      FieldKind kind = fields.get(i).kind();
      if (kind == FieldKind.REFERENCE
          ? slot(id, parts.get(i), record) < 0
          : !matchesPrimitive(kind, requireNonNull(parts.get(i)), record)) {
        return false;
      }
    }
    return true;
  }

  private boolean matchesPrimitive(FieldKind kind, Object box, ByteSource record) {
    expected.truncate(0);
    kind.write(box, expected);
    return comesNext(record);
  }

  private boolean matchesColumns(
      long id, int columns, List<@Nullable Object> parts, int first, ByteSource record) {
    long rows = columns == 0 ? 0 : record.readUnsigned();
    boolean matches = rows * columns == parts.size() - first;
    for (int from = first; matches && from < parts.size(); from += (int) rows) {
      matches = matchesColumn(id, parts, from, from + (int) rows, record);
    }
    return matches;
  }

  private boolean matchesColumn(
      long id, List<@Nullable Object> parts, int from, int to, ByteSource record) {
    long last = id;
    for (int row = from; row < to && last >= 0; ) {
      int start = record.position();
      if (record.readUnsigned() == Head.RUN) {
        for (int run = record.readAtMost(to - row); run > 0; run--) {
          Object part = parts.get(row++);
          if (part == null || part != entities.apply(++last)) {
            return false;
          }
        }
      } else {
        record.rewind(start);
        last = slot(last, parts.get(row++), record);
      }
    }
    return last >= 0;
  }

  /** Returns the id in it, {@code base} if it has none, or -1 if it is not this part. */
  private long slot(long base, @Nullable Object part, ByteSource record) {
    int start = record.position();
    long head = record.readUnsigned();
    if (part == null) {
      return head == Head.NULL ? base : -1;
    }
    if (Head.form(head) == Head.ENTITY) {
      long id = Head.entityId(head, base);
      return part == entities.apply(id) ? id : -1;
    }
    record.rewind(start);
    return expect(part) && comesNext(record) ? base : -1;
  }

  private boolean expect(Object value) {
    expected.truncate(0);
    KnownType type = dictionary.typeOf(value.getClass());
    if (type.valueKind == null && !(value instanceof Enum<?>)) {
      return false;
    }
    CellPacker.writeValue(value, type, expected);
    return true;
  }

  /** Reads past the bytes that are expected. */
  private boolean comesNext(ByteSource record) {
    int length = expected.size();
    int start = record.position();
    boolean matches =
        length <= record.remaining()
            && Arrays.equals(expected.array(), 0, length, record.array(), start, start + length);
    record.skip(matches ? length : 0);
    return matches;
  }
}
