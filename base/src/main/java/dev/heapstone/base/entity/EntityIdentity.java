package dev.heapstone.base.entity;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * For generated code: the object that stands for an entity, whatever its state.
 *
 * <p>All that an update changes hangs on one volatile field, and is immutable. So readers take no
 * lock, and a store, which stops at what it has seen before, writes just the new state and
 * versions. Updates hold the monitor. No method that a subclass inherits is without parameters, but
 * for those of {@code Object}: it could clash with a getter.
 *
 * @param <E> the entity's interface
 */
public abstract class EntityIdentity<E extends Entity> implements Entity {
  private final @Nullable List<EntityLogger> loggers;

  /** An {@link EntityData}, or the {@link History} that ends in it. */
  private volatile Object state;

  /** Takes the first state, and the layers that a creator has been given. */
  protected EntityIdentity(EntityData data, EntityCreator<E, ?> creator) {
    loggers = creator.loggers.isEmpty() ? null : List.copyOf(creator.loggers);
    History<?> history = null;
    for (int i = creator.contexts.size() - 1; i >= 0; i--) {
      history = History.of(creator.contexts.get(i), data, history);
    }
    state = history == null ? data : history;
  }

  /** The present state. The loggers are told. */
  @SuppressWarnings("unchecked") // the creator has paired them
  protected static <E extends Entity> E read(EntityIdentity<E> entity) {
    EntityData data = dataOf(entity.state);
    if (entity.loggers != null) {
      for (EntityLogger logger : entity.loggers) {
        logger.afterRead(entity, data);
      }
    }
    return (E) data;
  }

  private static EntityData dataOf(Object state) {
    return state instanceof History<?> history ? history.data() : (EntityData) state;
  }

  static EntityIdentity<?> of(Entity entity) {
    if (requireNonNull(entity, "entity") instanceof EntityIdentity<?> identity) {
      return identity;
    }
    throw new IllegalArgumentException(
        "A "
            + entity.getClass().getName()
            + " has no identity and no layers. Pass what a creator has made, not one of its"
            + " states.");
  }

  /** One for each version context, in the order in which they were added. */
  static List<History<?>> histories(Entity entity) {
    return of(entity).state instanceof History<?> history ? history.all() : List.of();
  }

  private List<EntityLogger> loggers() {
    return loggers == null ? List.of() : loggers;
  }

  static void created(EntityIdentity<?> entity) {
    EntityData data = dataOf(entity.state);
    entity.loggers().forEach(logger -> logger.entityCreated(entity, data));
  }

  /** Clears the changes once they are made, even if a logger then throws. */
  final synchronized void apply(Map<String, @Nullable Object> changes) {
    new Update(changes).passThrough(loggers());
  }

  private final class Update {
    private final Object before = state;
    private final Map<String, @Nullable Object> changes;
    private final EntityData data;
    private boolean successful;

    Update(Map<String, @Nullable Object> changes) {
      this.changes = changes;
      data = EntityData.changed(dataOf(before), changes);
    }

    /** Each logger that is told of its start is told of its end, whatever the others throw. */
    void passThrough(List<EntityLogger> rest) {
      if (rest.isEmpty()) {
        swap();
        return;
      }
      rest.get(0).beforeUpdate(EntityIdentity.this, data);
      try {
        passThrough(rest.subList(1, rest.size()));
      } finally {
        rest.get(0).afterUpdate(EntityIdentity.this, data, successful);
      }
    }

    @SuppressWarnings("ReferenceEquality")
    private void swap() {
      Object after = before instanceof History<?> history ? history.with(data) : data;
      if (state != before) {
        throw new IllegalStateException(
            "The entity was changed while this update was on its way, as by a logger's"
                + " beforeUpdate. Make that change in afterUpdate.");
      }
      state = after;
      successful = true;
      changes.clear();
    }
  }

  /** That of the present state. The loggers are not told. */
  @Override
  public final String toString() {
    return EntityData.describe(this, dataOf(state));
  }
}
