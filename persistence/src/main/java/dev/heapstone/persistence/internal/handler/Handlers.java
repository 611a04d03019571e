package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.PersistenceEagerStoringFieldEvaluator;
import dev.heapstone.persistence.Persister;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.internal.format.ValueKind;
import java.io.Externalizable;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.AbstractList;
import java.util.AbstractMap;

/** Picks the handler for a class, or refuses the class. */
public final class Handlers {
  private static final String MARK_TRANSIENT = "Mark the field transient";

  private final PersistenceEagerStoringFieldEvaluator eager;
  private final Persister manager;

  public Handlers(PersistenceEagerStoringFieldEvaluator eager, Persister manager) {
    this.eager = eager;
    this.manager = manager;
  }

  /** Throws a {@link Refusal} if instances would not come back working. */
  TypeHandler handlerFor(Class<?> type) {
    TypeHandler builtIn = BuiltIns.handlerFor(BuiltIns.nameOf(type));
    if (builtIn != null) {
      return builtIn;
    }
    if (type.isEnum() || ValueKind.of(type) != null) {
      return new ValueHandler(type);
    }
    checkHasLastingName(type);
    if (type.isArray()) {
      return new ArrayHandler(type);
    }
    if (type == manager.getClass() || Storer.class.isAssignableFrom(type)) {
      throw new Refusal(type, "It is part of the running storage. " + MARK_TRANSIENT + ".");
    }
    if (Reflection.isPlatform(type) && type != Object.class) {
      throw new Refusal(type, MARK_TRANSIENT + ", or use one of the supported types.");
    }
    try {
      if (type.isRecord()) {
        return new RecordHandler(type, eager);
      }
      checkStateIsInFields(type);
      return new ObjectHandler(type, eager, manager);
    } catch (ReflectiveOperationException | NoClassDefFoundError e) {
      throw new Refusal(type, "Its members cannot be read: " + e);
    }
  }

  private static void checkHasLastingName(Class<?> type) {
    Class<?> element = type;
    while (element.isArray()) {
      element = element.componentType();
    }
    if (element.isHidden() || Proxy.isProxyClass(element)) {
      throw new Refusal(
          type,
          "Lambdas and proxies have no class that another JVM can find. "
              + MARK_TRANSIENT
              + ", or write a named class.");
    }
  }

  private static void checkStateIsInFields(Class<?> type) {
    boolean hasTransient = false;
    for (Field field : Reflection.instanceFields(type)) {
      Class<?> owner = field.getDeclaringClass();
      if (!Reflection.isPlatform(owner)) {
        hasTransient |= Modifier.isTransient(field.getModifiers());
      } else if (!isSkeleton(owner) || !Modifier.isTransient(field.getModifiers())) {
        throw new Refusal(
            type,
            "It inherits the private state of "
                + owner.getName()
                + ". "
                + MARK_TRANSIENT
                + ", or hold that state in a field instead of extending its class.");
      }
    }
    if (hasTransient && writesItself(type)) {
      throw new Refusal(
          type,
          "It has transient fields and writes itself, so its other fields may not hold all of its"
              + " state. "
              + MARK_TRANSIENT
              + ", or copy its content into a supported type.");
    }
  }

  /** The fields of these are only caches and counters. */
  private static boolean isSkeleton(Class<?> type) {
    return type == AbstractList.class || type == AbstractMap.class;
  }

  private static boolean writesItself(Class<?> type) {
    if (!Serializable.class.isAssignableFrom(type)) {
      return false;
    }
    for (Class<?> level = type; !Reflection.isPlatform(level); level = level.getSuperclass()) {
      for (Method method : level.getDeclaredMethods()) {
        if (method.getName().equals("writeObject") || method.getName().equals("writeReplace")) {
          return true;
        }
      }
    }
    return Externalizable.class.isAssignableFrom(type);
  }
}
