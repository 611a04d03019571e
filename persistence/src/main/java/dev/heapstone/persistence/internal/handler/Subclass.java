package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.reflection.Reflection;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an application's subclass adds to a JDK collection: fields of its own, and overrides. */
final class Subclass {
  final Class<?> type;
  final ObjectHandler fields;
  final Overrides overrides;
  private final Constructor<?> constructor;

  /** The arguments that the constructor takes before the options. */
  private final List<Object> sizing;

  Subclass(Class<?> type, CollectionKind kind, ObjectHandler fields)
      throws ReflectiveOperationException {
    this.type = type;
    this.fields = fields;
    overrides = new Overrides(type);
    sizing =
        kind.is(LinkedHashMap.class)
            ? List.of(16, 0.75f)
            : kind.is(PriorityBlockingQueue.class) ? List.of(16) : List.of();
    List<Class<?>> parameters =
        new ArrayList<>(List.<Class<?>>of(int.class, float.class).subList(0, sizing.size()));
    kind.options().forEach(option -> parameters.add(option.type()));
    constructor =
        Reflection.blankConstructor(
            type, kind.type().getConstructor(parameters.toArray(new Class<?>[0])));
  }

  /** Runs the JDK class's constructor, and none of the application's. */
  Object allocate(@Nullable Object[] options) throws ReflectiveOperationException {
    return constructor.newInstance(
        Stream.concat(sizing.stream(), Arrays.stream(options)).toArray());
  }

  /** Reaches the content that the JDK class holds, whatever overrides would make of it. */
  static final class Overrides {
    private final Class<?> firstSubclass;
    private final Map<Method, MethodHandle> inherited = new ConcurrentHashMap<>();

    Overrides(Class<?> type) {
      Class<?> level = type;
      while (!Reflection.isPlatform(level.getSuperclass())) {
        level = level.getSuperclass();
      }
      firstSubclass = level;
      FieldHandler.open(level.getDeclaredConstructors()[0], type);
    }

    /** A {@link Collection} or {@link Map} whose methods are the JDK class's, on this instance. */
    Object bypass(Object instance) {
      Class<?>[] face = {instance instanceof Map<?, ?> ? Map.class : Collection.class};
      return Proxy.newProxyInstance(
          null,
          face,
          (proxy, method, arguments) -> {
            Object result =
                inherited.computeIfAbsent(method, this::find).invoke(instance, arguments);
            return result == null && method.getReturnType() == boolean.class ? true : result;
          });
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
}
