package contacts;

import dev.heapstone.base.entity.Entity;
import dev.heapstone.base.entity.EntityLogger;

/** A layer. */
final class ChangeLog implements EntityLogger {
  @Override
  public void afterUpdate(Entity identity, Entity data, boolean successful) {
    System.out.println((successful ? "Now " : "Refused ") + data);
  }
}
