package dev.heapstone.base.entity;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers changes to one entity: the base of each generated updater. It is for one thread. */
public abstract class EntityUpdater {
  private final EntityIdentity<?> entity;
  private final Map<String, @Nullable Object> changes = new LinkedHashMap<>();

  /** Throws an {@link IllegalArgumentException} unless a creator has made the entity. */
  protected EntityUpdater(Entity entity) {
    this.entity = EntityIdentity.of(entity);
  }

  /** Notes a property's new value. */
  protected final void set(String property, @Nullable Object value) {
    changes.put(property, value);
  }

  /**
   * Swaps in a state with the values that were set since the last update. All others are as they
   * are at this moment, so threads that set different properties do not undo each other's work. It
   * holds the entity's monitor, and stores nothing.
   *
   * @return true, as an update that fails throws
   * @throws IllegalArgumentException if the entity is of a subinterface that cannot take a value
   * @throws IllegalStateException if a {@link EntityVersionContext.Mutable} context has no version
   */
  public final boolean update() {
    entity.apply(changes);
    return true;
  }
}
