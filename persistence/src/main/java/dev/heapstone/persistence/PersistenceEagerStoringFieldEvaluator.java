package dev.heapstone.persistence;

import java.lang.reflect.Field;

/** Picks the fields whose referent is rewritten whenever their owner is. */
@FunctionalInterface
public interface PersistenceEagerStoringFieldEvaluator {
  /**
   * Asked for each reference field when a class is first met. The answer is kept.
   *
   * @param type the owner's class, which may be a subclass of the one that declares the field
   */
  boolean isEagerStoring(Class<?> type, Field field);
}
