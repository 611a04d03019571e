package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.PersistenceFieldEvaluator;
import dev.heapstone.persistence.Persister;
import dev.heapstone.persistence.internal.classes.Refusals;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plain class: allocated without a constructor, and filled field by field. */
final class ObjectHandler extends FieldHandler {
  private final Class<?> type;
  private final @Nullable Persister manager;

  /** The transient fields that are set to the manager. */
  private final Field[] managerFields;

  /** Made by the first load, and guarded by the load lock. */
  private @Nullable Constructor<?> blank;

  ObjectHandler(Class<?> type, TypeSettings settings, @Nullable Persister manager) {
    super(type, storedFields(type, settings.persistable()), Shape.OBJECT, settings.eager());
    this.type = type;
    this.manager = manager;
    List<Field> wanting = new ArrayList<>();
    for (Field field : Reflection.instanceFields(type)) {
      if (XReflect.isTransient(field)
          && Persister.class.isAssignableFrom(field.getType())
          && field.getType().isInstance(manager)) {
        Refusals.open(field, type);
        wanting.add(field);
      }
    }
    managerFields = wanting.toArray(new Field[0]);
  }

  private static List<Field> storedFields(Class<?> type, PersistenceFieldEvaluator persistable) {
    List<Field> stored = new ArrayList<>();
    for (Field field : Reflection.instanceFields(type)) {
      if (!XReflect.isTransient(field)
          && !Reflection.isPlatform(field.getDeclaringClass())
          && persistable.applies(type, field)) {
        stored.add(field);
      }
    }
    return stored;
  }

  @Override
  public Object create(RecordReader in) throws ReflectiveOperationException {
    if (blank == null) {
      blank = Reflection.blankConstructor(type);
    }
    return blank.newInstance((Object[]) null);
  }

  @Override
  public void fill(Object instance, RecordReader in) throws IllegalAccessException {
    for (int i = 0; i < fields.length; i++) {
      Field field = fields[i];
      switch (kinds[i]) {
        case REFERENCE -> set(i, instance, in.readReference());
        case BOOLEAN -> field.setBoolean(instance, in.readBoolean());
        case BYTE -> field.setByte(instance, in.readByte());
        case SHORT -> field.setShort(instance, in.readShort());
        case CHAR -> field.setChar(instance, in.readChar());
        case INT -> field.setInt(instance, in.readInt());
        case LONG -> field.setLong(instance, in.readLong());
        case FLOAT -> field.setFloat(instance, in.readFloat());
        case DOUBLE -> field.setDouble(instance, in.readDouble());
      }
    }
    for (Field field : managerFields) {
      field.set(instance, manager);
    }
  }

  private void set(int field, Object instance, @Nullable Object value)
      throws IllegalAccessException {
    try {
      fields[field].set(instance, value);
    } catch (IllegalArgumentException e) {
      checkType(field, value);
      throw e;
    }
  }
}
