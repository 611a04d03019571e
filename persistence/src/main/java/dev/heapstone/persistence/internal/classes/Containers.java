package dev.heapstone.persistence.internal.classes;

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

  private Containers() {}

  public static boolean isContainer(Class<?> type) {
    return CONTAINER.get(type);
  }
}
