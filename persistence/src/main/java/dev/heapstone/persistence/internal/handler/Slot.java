package dev.heapstone.persistence.internal.handler;

import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A place in a type that holds references: a field, or a column. */
public final class Slot {
  /** Which referents are rewritten with their owner even though they were stored before. */
  enum Follows {
    NOTHING,
    ARRAYS,
    ARRAYS_AND_COLLECTIONS,
    ANYTHING
  }

  private final Follows follows;
  private final boolean takesNull;

  /**
   * The type last found here, which saves a look-up. A racing thread at worst looks it up again.
   */
  @Nullable KnownType recent;

  Slot(Follows follows, boolean takesNull) {
    this.follows = follows;
    this.takesNull = takesNull;
  }

  Slot() {
    this(Follows.NOTHING, false);
  }

  /** Whether an entity in this slot is rewritten whenever its owner is. */
  public boolean rewrites(Object entity) {
    return switch (follows) {
      case NOTHING -> false;
      case ARRAYS -> entity.getClass().isArray();
      case ARRAYS_AND_COLLECTIONS ->
          entity.getClass().isArray()
              || entity instanceof Collection<?>
              || entity instanceof Map<?, ?>;
      case ANYTHING -> true;
    };
  }

  /** Whether the owner is sure to load with null here. */
  public boolean takesNull() {
    return takesNull;
  }
}
