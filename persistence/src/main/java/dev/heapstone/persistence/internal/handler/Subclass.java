package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.classes.Overrides;
import dev.heapstone.persistence.internal.recipes.CollectionKind;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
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
}
