package dev.heapstone.persistence.internal.classes;

import dev.heapstone.base.internal.reflection.Reflection;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Tells the classes that hold other objects for their users, and keep the means to themselves. */
public final class Containers {
  private static final ClassValue<Boolean> CONTAINER =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          if (Iterable.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
            return true;
          }
          try {
            // Multimaps and tables are neither.
            return type.getMethod("size").getReturnType() == int.class
                && type.getMethod("isEmpty").getReturnType() == boolean.class;
          } catch (NoSuchMethodException | NoClassDefFoundError e) {
            return false;
          }
        }
      };

  private static final ClassValue<Boolean> NODE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            Class<?> outer = type.getDeclaringClass();
            return outer != null
                && !Reflection.isPlatform(type)
                && isContainer(outer)
                && Reflection.instanceFields(type).stream()
                    .map(Field::getType)
                    .map(link -> link.isArray() ? link.componentType() : link)
                    .anyMatch(link -> !Reflection.isPlatform(link) && link.isAssignableFrom(type));
          } catch (LinkageError e) {
            return false;
          }
        }
      };

  private Containers() {}

  /** Whether a class is nested in a container and links to its own kind, as in a list or a tree. */
  public static boolean isNode(Class<?> type) {
    return NODE.get(type);
  }

  public static boolean isContainer(Class<?> type) {
    return CONTAINER.get(type);
  }

  /**
   * A collection or a map with the same content and of a wanted type, or the original if none can
   * be made.
   */
  public static Object shallowCopy(Object original, Class<?> wanted) {
    try {
      return original.getClass().getMethod("clone").invoke(original);
    } catch (ReflectiveOperationException e) {
      Object copy = plainCopy(original);
      return wanted.isInstance(copy) ? copy : original;
    }
  }

  /** A map, a set or else a list of the JDK with the same content. */
  public static Object plainCopy(Object original) {
    return original instanceof Map<?, ?> map
        ? new LinkedHashMap<>(map)
        : original instanceof Set<?> set
            ? new LinkedHashSet<>(set)
            : new ArrayList<>((Collection<?>) original);
  }
}
