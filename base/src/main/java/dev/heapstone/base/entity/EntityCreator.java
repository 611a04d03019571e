package dev.heapstone.base.entity;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;

/**
 * Makes entities: the base of each generated creator. It is for one thread, and can make any
 * number.
 *
 * @param <E> the entity's interface
 * @param <C> the generated class
 */
public abstract class EntityCreator<E extends Entity, C extends EntityCreator<E, C>> {
  final List<EntityLogger> loggers = new ArrayList<>(0);
  final List<EntityVersionContext<?>> contexts = new ArrayList<>(0);

  /** For generated classes. */
  protected EntityCreator() {}

  /**
   * Adds a logger. Of several, the first is the first to hear of an update, and the last to hear of
   * its end.
   */
  public final C addLayer(EntityLogger logger) {
    loggers.add(requireNonNull(logger, "logger"));
    return self();
  }

  /** Has the entity keep its states, under the keys that a context gives out. */
  public final C addLayer(EntityVersionContext<?> context) {
    if (!contexts.contains(requireNonNull(context, "context"))) {
      contexts.add(context);
    }
    return self();
  }

  @SuppressWarnings("unchecked") // C is the subclass
  private C self() {
    return (C) this;
  }

  /** A new entity. A property that was not set is null, zero or false. */
  @SuppressWarnings("unchecked") // the identity implements E
  public final E create() {
    EntityIdentity<E> entity = newIdentity();
    EntityIdentity.created(entity);
    return (E) entity;
  }

  /** An identity with the values that are set now. */
  protected abstract EntityIdentity<E> newIdentity();
}
