package dev.heapstone.persistence.internal.classes;

import dev.heapstone.base.internal.reflection.Reflection;
import java.lang.reflect.Field;
import java.util.Map;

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
}
