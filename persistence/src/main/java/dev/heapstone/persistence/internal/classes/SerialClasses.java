package dev.heapstone.persistence.internal.classes;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.reflection.Reflection;
import java.io.Externalizable;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What Java's serialization makes of a class. */
public final class SerialClasses {
  private SerialClasses() {}

  /**
   * The class itself or its nearest JDK ancestor, if that has state which is closed to reflection.
   */
  public static @Nullable Class<?> statefulJdkAncestor(Class<?> type) {
    Class<?> ancestor = type;
    while (!Reflection.isPlatform(ancestor)) {
      ancestor = ancestor.getSuperclass();
    }
    if (ancestor == type) {
      return type == Object.class ? null : type;
    }
    for (Field field : Reflection.instanceFields(ancestor)) {
      // The fields of these two are only caches and counters.
      if (field.getDeclaringClass() != AbstractList.class
          && field.getDeclaringClass() != AbstractMap.class) {
        return ancestor;
      }
    }
    return null;
  }

  /** Whether the fields that are not transient may hold less than a class's state. */
  public static boolean writesItself(Class<?> type) {
    if (Reflection.isPlatform(type) || !Serializable.class.isAssignableFrom(type)) {
      return false;
    }
    boolean hasTransient = false;
    for (Field field : Reflection.instanceFields(type)) {
      hasTransient |=
          XReflect.isTransient(field) && !Reflection.isPlatform(field.getDeclaringClass());
    }
    return declares(type, null, "writeReplace")
        || (hasTransient
            && (Externalizable.class.isAssignableFrom(type)
                || declares(type, null, "writeObject")
                || declares(type, null, "readObject")));
  }

  /** The method by which a serializable class replaces an instance that was read, or null. */
  public static @Nullable Method readResolve(Class<?> type) {
    for (Class<?> level = type;
        Serializable.class.isAssignableFrom(type) && !Reflection.isPlatform(level);
        level = level.getSuperclass()) {
      for (Method method : level.getDeclaredMethods()) {
        if (method.getName().equals("readResolve")
            && method.getParameterCount() == 0
            && method.getReturnType() == Object.class) {
          boolean applies =
              !Modifier.isStatic(method.getModifiers())
                  && (level == type || !Modifier.isPrivate(method.getModifiers()));
          return applies ? method : null;
        }
      }
    }
    return null;
  }

  /** Whether a class, of the JDK's too, has or inherits a method named {@code readResolve}. */
  public static boolean mayResolve(Class<?> type) {
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      if (Arrays.stream(level.getDeclaredMethods())
          .anyMatch(method -> method.getName().equals("readResolve"))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a class below {@code ancestor} has a method that can write the ancestor's state. */
  static boolean controlsItsForm(Class<?> type, Class<?> ancestor) {
    return declares(type, ancestor, "writeReplace") || declares(type, ancestor, "writeObject");
  }

  private static boolean declares(Class<?> type, @Nullable Class<?> below, String hook) {
    for (Class<?> level = type;
        level != below && !Reflection.isPlatform(level);
        level = level.getSuperclass()) {
      for (Method method : level.getDeclaredMethods()) {
        if (method.getName().equals(hook)
            && !Modifier.isStatic(method.getModifiers())
            && method.getParameterCount() == (hook.endsWith("Object") ? 1 : 0)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Whether a class stands in for the one that it is nested in, which {@code writeReplace}s itself.
   */
  public static boolean isProxy(Class<?> type) {
    Class<?> outer = type.getDeclaringClass();
    return outer != null
        && Serializable.class.isAssignableFrom(type)
        && !Modifier.isPublic(type.getModifiers())
        && declares(type, null, "readResolve")
        && isReplacedWithin(outer);
  }

  private static boolean isReplacedWithin(Class<?> outer) {
    return declares(outer, null, "writeReplace")
        || Arrays.stream(outer.getDeclaredClasses())
            .anyMatch(member -> !member.isInterface() && declares(member, null, "writeReplace"));
  }

  static boolean canBeRead(Class<?> type) throws ReflectiveOperationException {
    return Serializable.class.isAssignableFrom(type)
        && (declares(type, null, "writeReplace") || Reflection.hasSerialConstructor(type));
  }
}
