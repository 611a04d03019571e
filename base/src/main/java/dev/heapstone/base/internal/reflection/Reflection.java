package dev.heapstone.base.internal.reflection;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;

/** Finds and opens the members of classes. */
public final class Reflection {
  private Reflection() {}

  /** The instance fields of a class, a superclass's before its subclass's. */
  public static List<Field> instanceFields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      int at = 0;
      for (Field field : level.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          fields.add(at++, field);
        }
      }
    }
    return fields;
  }

  /** Whether a class is part of the Java platform, whose private fields are closed. */
  public static boolean isPlatform(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  /** Makes a member usable, or returns false if its module does not open it to this one. */
  public static boolean open(AccessibleObject member) {
    return member.trySetAccessible();
  }

  /** A constructor that makes instances of {@code type} and runs only that of {@link Object}. */
  public static Constructor<?> blankConstructor(Class<?> type) throws ReflectiveOperationException {
    // Exported for serialization libraries. Naming it in source draws a warning that no option of
    // the compiler turns off.
    Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
    Object instance = factory.getMethod("getReflectionFactory").invoke(null);
    return (Constructor<?>)
        factory
            .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
            .invoke(instance, type, Object.class.getConstructor());
  }
}
