package dev.heapstone.base.entity;

import static java.util.Objects.requireNonNull;

/**
 * Marks an interface of getters. For {@code p.Person}, the classes {@code PersonCreator} and {@code
 * PersonUpdater} in {@code p._Person} make and change instances.
 */
public interface Entity {
  /**
   * An entity's present state, which never changes. Read several properties from it to get them
   * from one update. For a state, or an instance of your own class, this is the argument.
   */
  @SuppressWarnings("unchecked") // an identity and its states implement the same interface
  static <E extends Entity> E data(E entity) {
    return requireNonNull(entity, "entity") instanceof EntityIdentity<?> identity
        ? (E) EntityIdentity.read(identity)
        : entity;
  }
}
