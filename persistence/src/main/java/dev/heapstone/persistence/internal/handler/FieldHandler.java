package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.PersistenceEagerStoringFieldEvaluator;
import dev.heapstone.persistence.internal.classes.Containers;
import dev.heapstone.persistence.internal.classes.Refusals;
import dev.heapstone.persistence.internal.format.FieldDefinition;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The writing side of plain classes and records, which is their fields in order. */
abstract class FieldHandler extends TypeHandler {
  final Field[] fields;
  final FieldKind[] kinds;
  private final Slot[] slots;

  FieldHandler(
      Class<?> type, List<Field> stored, Shape shape, PersistenceEagerStoringFieldEvaluator eager) {
    super(define(type, stored), shape);
    fields = stored.toArray(new Field[0]);
    kinds = new FieldKind[fields.length];
    slots = new Slot[fields.length];
    // What a class needs to be a collection is private to it, so its user cannot store that.
    Slot.Follows parts =
        Containers.isContainer(type) ? Slot.Follows.NESTED_CONTAINERS : Slot.Follows.partsOf(type);
    for (int i = 0; i < fields.length; i++) {
      Refusals.open(fields[i], type);
      kinds[i] = definition().fields().get(i).kind();
      boolean isEager =
          kinds[i] == FieldKind.REFERENCE
              && (BaseHandlers.isEager(fields[i]) || eager.isEagerStoring(type, fields[i]));
      slots[i] =
          new Slot(
              isEager ? Slot.Follows.ANYTHING : parts, shape == Shape.OBJECT, fields[i].getType());
    }
  }

  private static TypeDefinition define(Class<?> type, List<Field> stored) {
    List<FieldDefinition> definitions = new ArrayList<>();
    for (Field field : stored) {
      definitions.add(FieldDefinition.of(field));
    }
    return TypeDefinition.ofFields(type.getName(), definitions);
  }

  @Override
  public final void write(Object instance, RecordWriter out) throws IllegalAccessException {

    for (int i = 0; i < fields.length; i++) {
      Field field = fields[i];
      switch (kinds[i]) {
        case REFERENCE -> out.writeReference(field.get(instance), slots[i]);
        case BOOLEAN -> out.writeUnsigned(field.getBoolean(instance) ? 1 : 0);
        case CHAR -> out.writeUnsigned(field.getChar(instance));
        case BYTE, SHORT, INT, LONG -> out.writeSigned(field.getLong(instance));
        case FLOAT -> out.writeFloat(field.getFloat(instance));
        case DOUBLE -> out.writeDouble(field.getDouble(instance));
      }
    }
  }

  /** Throws if a field cannot hold a value. */
  final void checkType(int field, @Nullable Object value) {
    Fields.checkType(
        fields[field].getDeclaringClass().getName(),
        fields[field].getName(),
        fields[field].getType(),
        value);
  }

  @Override
  public final String stepTo(Object referent, Object instance) {
    int field = Rows.indexOf(referent, parts(instance).toArray());
    return "." + (field < 0 ? "?" : fields[field].getName());
  }

  @Override
  public final List<@Nullable Object> parts(Object instance) {
    List<@Nullable Object> parts = new ArrayList<>(fields.length);
    try {
      for (Field field : fields) {
        parts.add(field.get(instance));
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("the fields were opened", e);
    }
    return parts;
  }
}
