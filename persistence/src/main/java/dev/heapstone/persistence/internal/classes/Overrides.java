package dev.heapstone.persistence.internal.classes;

import dev.heapstone.base.internal.reflection.Reflection;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Deque;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reaches the content of a subclass of a JDK collection, whatever its overrides would make of it.
 */
public final class Overrides {
  private final Class<?> firstSubclass;
  private final Map<Method, MethodHandle> inherited = new ConcurrentHashMap<>();

  public Overrides(Class<?> type) {
    Class<?> level = type;
    while (!Reflection.isPlatform(level.getSuperclass())) {
      level = level.getSuperclass();
    }
    firstSubclass = level;
    Refusals.open(level.getDeclaredConstructors()[0], type);
  }

  /** A {@link Collection} or {@link Map} whose methods are the JDK class's, on this instance. */
  public Object bypass(Object instance) {
    Class<?>[] face = {instance instanceof Map<?, ?> ? Map.class : Collection.class};
    return Proxy.newProxyInstance(
        null,
        face,
        (proxy, method, arguments) -> {
          Object result = inherited.computeIfAbsent(method, this::find).invoke(instance, arguments);
          return result == null && method.getReturnType() == boolean.class ? true : result;
        });
  }

  /** A clone of a map as the JDK class makes it, without the entries. */
  public Map<?, ?> emptyClone(Object map) {
    Map<?, ?> clone;
    try {
      clone =
          (Map<?, ?>)
              Reflection.superMethod(firstSubclass, "clone", MethodType.methodType(Object.class))
                  .invoke(map);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("its inherited method clone cannot be called: " + e, e);
    }
    ((Map<?, ?>) bypass(clone)).clear();
    return clone;
  }

  private MethodHandle find(Method method) {
    // A queue's add calls a method that can be overridden in turn.
    boolean isAdd = method.getName().equals("add");
    boolean isDeque = Deque.class.isAssignableFrom(firstSubclass.getSuperclass());
    boolean isQueue = Queue.class.isAssignableFrom(firstSubclass.getSuperclass());
    String name = isAdd && isDeque ? "addLast" : isAdd && isQueue ? "offer" : method.getName();
    MethodType signature =
        MethodType.methodType(
            isAdd && isDeque ? void.class : method.getReturnType(), method.getParameterTypes());
    try {
      return Reflection.superMethod(firstSubclass, name, signature)
          .asSpreader(Object[].class, method.getParameterCount());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "its inherited method " + name + " cannot be called: " + e, e);
    }
  }
}
