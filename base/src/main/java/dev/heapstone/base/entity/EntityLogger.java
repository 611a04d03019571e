package dev.heapstone.base.entity;

/**
 * A layer that is told what happens to an entity, on the thread where it happens. It is stored with
 * the entity like any other object. Read from {@code data}: a getter of {@code identity} is another
 * read.
 */
public interface EntityLogger {
  /** The entity has been made, with its first state. Loading it is not reported. */
  default void entityCreated(Entity identity, Entity data) {}

  /** A getter or {@link Entity#data} has read this state. */
  default void afterRead(Entity identity, Entity data) {}

  /** This state is about to be swapped in. An exception stops that. */
  default void beforeUpdate(Entity identity, Entity data) {}

  /**
   * The state has been swapped in, or another layer has stopped that. An exception undoes nothing.
   */
  default void afterUpdate(Entity identity, Entity data, boolean successful) {}
}
