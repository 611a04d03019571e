package dev.heapstone.storage.embedded;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceEagerStoringFieldEvaluator;

/** The settings for how objects are stored. */
public final class EmbeddedStorageConnectionFoundation {
  private PersistenceEagerStoringFieldEvaluator eagerEvaluator = (type, field) -> false;

  EmbeddedStorageConnectionFoundation() {}

  /** By default no field is eager. */
  public EmbeddedStorageConnectionFoundation setReferenceFieldEagerEvaluator(
      PersistenceEagerStoringFieldEvaluator evaluator) {
    eagerEvaluator = requireNonNull(evaluator, "evaluator");
    return this;
  }

  PersistenceEagerStoringFieldEvaluator eagerEvaluator() {
    return eagerEvaluator;
  }
}
