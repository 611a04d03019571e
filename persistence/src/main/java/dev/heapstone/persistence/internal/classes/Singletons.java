package dev.heapstone.persistence.internal.classes;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.reflection.Reflection;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises the classes that have one instance and no state, such as a Kotlin {@code object}. */
public final class Singletons {
  private Singletons() {}

  /**
   * The instance, if nobody else can make one and a constant of the class or its outer one has it.
   */
  public static @Nullable Object of(Class<?> type) throws IllegalAccessException {
    for (Field field : Reflection.instanceFields(type)) {
      if (!XReflect.isTransient(field)) {
        return null;
      }
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (!Modifier.isPrivate(constructor.getModifiers()) && !constructor.isSynthetic()) {
        return null;
      }
    }
    List<Field> constants = constants(type, type);
    if (constants.isEmpty() && type.getDeclaringClass() != null) {
      constants = constants(type.getDeclaringClass(), type);
    }
    return constants.size() == 1 && Reflection.open(constants.get(0))
        ? constants.get(0).get(null)
        : null;
  }

  private static List<Field> constants(Class<?> holder, Class<?> type) {
    return Arrays.stream(holder.getDeclaredFields())
        .filter(field -> field.getType() == type && XReflect.isStaticFinal(field))
        .toList();
  }
}
