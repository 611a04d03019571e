package dev.heapstone.persistence;

import java.lang.reflect.Field;

/** Picks the fields that are stored. */
@FunctionalInterface
public interface PersistenceFieldEvaluator {
  /**
   * Asked for each field that is neither static nor transient, when a class is first met.
   *
   * @param type the owner's class, which may be a subclass of the one that declares the field
   */
  boolean applies(Class<?> type, Field field);
}
