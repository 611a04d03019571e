package dev.heapstone.persistence.internal.comparing;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.loading.StoredRecord;
import dev.heapstone.persistence.internal.serial.SerialForm;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What an entity holds, from a record or from an instance: its fields, and then its columns. */
record State(TypeDefinition definition, List<@Nullable Object> parts) {
  /** A serial form's bytes, or an array of primitives. */
  record Opaque(Object array) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Opaque opaque && Objects.deepEquals(array, opaque.array);
    }

    @Override
    public int hashCode() {
      return Array.getLength(array);
    }
  }

  static State of(StoredRecord record) {
    List<@Nullable Object> parts = record.parts();
    if (record.definition().isSerialForm()) {
      parts.set(0, new Opaque(requireNonNull(parts.get(0))));
    }
    return new State(record.definition(), parts);
  }

  static State of(Object instance, TypeHandler handler) {
    List<@Nullable Object> parts = new ArrayList<>();
    if (handler.definition().isSerialForm()) {
      SerialForm form = SerialForm.of(instance);
      parts.add(new Opaque(form.bytes()));
      parts.addAll(form.lifted());
    } else if (instance instanceof LazyReference<?> lazy) {
      long id = lazy.lastId();
      parts.add(id > 0 ? new RecordReader.Entity(id) : lazy.peek());
    } else if (instance.getClass().isArray() && !(instance instanceof Object[])) {
      parts.add(new Opaque(instance));
    } else {
      parts.addAll(handler.parts(instance));
    }
    return new State(handler.definition(), parts);
  }

  boolean hasLayoutOf(State other) {
    return definition.name().equals(other.definition.name())
        && definition.fields().equals(other.definition.fields());
  }

  int fields() {
    return definition.fields().size();
  }

  int columns() {
    return definition.columns().size();
  }

  int rows() {
    return (parts.size() - fields()) / Math.max(1, columns());
  }

  @Nullable Object cell(int column, int row) {
    return parts.get(fields() + column * rows() + row);
  }
}
