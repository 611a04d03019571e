package dev.heapstone.base.internal.reflection;

import java.io.Externalizable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds and opens the members of classes. */
public final class Reflection {
  private Reflection() {}

  /** A class and then its superclasses, without the bound and those above it. */
  public static List<Class<?>> upwards(Class<?> type, Class<?> bound) {
    List<Class<?>> levels = new ArrayList<>();
    Class<?> level = type;
    for (; level != null && level != bound; level = level.getSuperclass()) {
      levels.add(level);
    }
    if (level == null && bound != Object.class) {
      throw new IllegalArgumentException(
          bound.getName() + " is no superclass of " + type.getName());
    }
    return levels;
  }

  /** The fields of a class and of its superclasses below the bound, the highest class's first. */
  public static List<Field> declaredFields(Class<?> type, Class<?> bound) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level : upwards(type, bound)) {
      fields.addAll(0, Arrays.asList(level.getDeclaredFields()));
    }
    return fields;
  }

  /** The instance fields of a class, a superclass's before its subclass's. */
  public static List<Field> instanceFields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Field field : declaredFields(type, Object.class)) {
      if (!Modifier.isStatic(field.getModifiers())) {
        fields.add(field);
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
    return blankConstructor(type, Object.class.getConstructor());
  }

  /** A constructor that makes instances of {@code type} and runs only that of an ancestor. */
  public static Constructor<?> blankConstructor(Class<?> type, Constructor<?> inherited)
      throws ReflectiveOperationException {
    return (Constructor<?>)
        factory()
            .getClass()
            .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
            .invoke(factory(), type, inherited);
  }

  /** Whether a serializable class has the constructor that deserialization calls. */
  public static boolean hasSerialConstructor(Class<?> type) throws ReflectiveOperationException {
    if (Externalizable.class.isAssignableFrom(type)) {
      return Arrays.stream(type.getConstructors())
          .anyMatch(constructor -> constructor.getParameterCount() == 0);
    }
    return factory()
            .getClass()
            .getMethod("newConstructorForSerialization", Class.class)
            .invoke(factory(), type)
        != null;
  }

  /**
   * It is exported for serialization libraries, but naming it draws a warning that no option turns
   * off.
   */
  private static Object factory() throws ReflectiveOperationException {
    return Class.forName("sun.reflect.ReflectionFactory")
        .getMethod("getReflectionFactory")
        .invoke(null);
  }

  /** What {@code super.name(...)} calls within a class, whose package must be open. */
  public static MethodHandle superMethod(Class<?> type, String name, MethodType signature)
      throws ReflectiveOperationException {
    Reflection.class.getModule().addReads(type.getModule());
    return MethodHandles.privateLookupIn(type, MethodHandles.lookup())
        .findSpecial(type.getSuperclass(), name, signature, type);
  }
}
