package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.reflection.RecordCode;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.classes.Refusals;
import dev.heapstone.persistence.internal.format.FieldKind;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A Java record: built by its canonical constructor, the only way to set its fields. */
final class RecordHandler extends FieldHandler {
  /** What a method handle can pass to a constructor; a long or a double counts twice. */
  private static final int MOST_ARGUMENTS = 252;

  private final Constructor<?> constructor;
  private final boolean onlyAssigns;

  /** Reads the components and calls the constructor, with no boxing. Guarded by the load lock. */
  private @Nullable MethodHandle builder;

  RecordHandler(Class<?> type, TypeSettings settings) throws ReflectiveOperationException {
    super(type, components(type), Shape.IMMUTABLE, settings.eager());
    Class<?>[] parameters = new Class<?>[fields.length];
    int arguments = 0;
    for (int i = 0; i < fields.length; i++) {
      parameters[i] = fields[i].getType();
      arguments += kinds[i].width() == 8 ? 2 : 1;
    }
    if (arguments > MOST_ARGUMENTS) {
      throw new Refusal(type, "It has too many components. Group some in a record of their own.");
    }
    constructor = type.getDeclaredConstructor(parameters);
    Refusals.open(constructor, type);
    onlyAssigns = RecordCode.onlyAssigns(type, parameters);
  }

  private static List<Field> components(Class<?> type) throws NoSuchFieldException {
    List<Field> components = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      components.add(type.getDeclaredField(component.getName()));
    }
    return components;
  }

  @Override
  public Object create(RecordReader in) throws ReflectiveOperationException {
    if (builder == null) {
      builder = builder();
    }
    Object record;
    try {
      record = (Object) builder.invokeExact(in);
    } catch (ClassCastException e) {
      in.rewind();
      for (int i = 0; i < kinds.length; i++) {
        checkType(i, in.readBoxed(kinds[i]));
      }
      throw e;
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new InvocationTargetException(e);
    }
    if (!onlyAssigns) {
      reportKept(record, in);
    }
    return record;
  }

  @Override
  public boolean readsParts() {
    return !onlyAssigns;
  }

  private void reportKept(Object record, RecordReader in) throws IllegalAccessException {
    int entities = in.entitiesRead();
    in.rewind();
    for (int i = 0; in.entitiesRead() < entities; i++) {
      long id = in.skipField(kinds[i]);
      Object component = id == 0 ? null : fields[i].get(record);
      if (component != null) {
        in.kept(component);
      }
    }
  }

  private MethodHandle builder() throws ReflectiveOperationException {
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodHandle make = lookup.unreflectConstructor(constructor);
    MethodType erased = make.type().erase();
    MethodHandle[] readers = new MethodHandle[fields.length];
    for (int i = 0; i < readers.length; i++) {
      MethodType reader = MethodType.methodType(erased.parameterType(i));
      readers[i] = lookup.findVirtual(RecordReader.class, readerName(kinds[i]), reader);
    }
    // Filters run from left to right, which is the order of the record's bytes.
    return MethodHandles.permuteArguments(
        MethodHandles.filterArguments(make.asType(erased), 0, readers),
        MethodType.methodType(Object.class, RecordReader.class),
        new int[readers.length]);
  }

  private static String readerName(FieldKind kind) {
    return "read" + kind.name().charAt(0) + kind.name().substring(1).toLowerCase(Locale.ROOT);
  }
}
