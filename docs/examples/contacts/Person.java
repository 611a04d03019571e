package contacts;

import dev.heapstone.base.entity.Entity;

/** An entity. */
public interface Person extends Entity {
  String firstName();

  String lastName();

  default String fullName() {
    Person state = Entity.data(this);
    return state.firstName() + " " + state.lastName();
  }
}
