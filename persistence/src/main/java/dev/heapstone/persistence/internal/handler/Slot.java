package dev.heapstone.persistence.internal.handler;

import dev.heapstone.persistence.internal.classes.Containers;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A place in a type that holds references: a field, or a column. */
public final class Slot {
  /** Which referents are rewritten with their owner even though they were stored before. */
  enum Follows {
    NOTHING,
    ARRAYS,
    /** Arrays, and the nodes of a container. */
    NODES,
    /** The array or container in a JDK wrapper, which may guard it. */
    WRAPPED,
    /** Collections and maps, and those within them. */
    NESTED_COLLECTIONS,
    /** Those, arrays, nodes and other containers. */
    NESTED_CONTAINERS,
    ANYTHING;

    /** For the fields of a class that is no container, and for an array of it. */
    static Follows partsOf(Class<?> type) {
      return Containers.isNode(type) ? NODES : ARRAYS;
    }
  }

  private final Follows follows;
  private final boolean takesNull;
  private final Set<Object> followers;

  /**
   * The type last found here, which saves a look-up. A racing thread at worst looks it up again.
   */
  @Nullable KnownType recent;

  /** The type of the field, or of the array's elements. */
  final Class<?> declared;

  private Slot(Follows follows, boolean takesNull, Set<Object> followers, Class<?> declared) {
    this.declared = declared;
    this.follows = follows;
    this.takesNull = takesNull;
    this.followers = followers;
  }

  Slot(Follows follows, boolean takesNull) {
    this(follows, takesNull, Object.class);
  }

  Slot(Follows follows, boolean takesNull, Class<?> declared) {
    this(follows, takesNull, Set.of(), declared);
  }

  /** A slot for one record, which rewrites these objects. */
  Slot(Set<Object> followers, boolean nests) {
    this(nests ? Follows.NESTED_COLLECTIONS : Follows.NOTHING, false, followers, Object.class);
  }

  Slot() {
    this(Follows.NOTHING, false);
  }

  /** A place in a collection, or in a wrapper. */
  public static Slot plain(boolean isWrapped) {
    return new Slot(isWrapped ? Follows.WRAPPED : Follows.NOTHING, false);
  }

  /** Whether an entity in this slot is rewritten whenever its owner is. */
  public boolean rewrites(Object entity) {
    return switch (follows) {
      case NOTHING, NESTED_COLLECTIONS -> !followers.isEmpty() && followers.contains(entity);
      case ARRAYS -> entity.getClass().isArray();
      case NODES -> entity.getClass().isArray() || Containers.isNode(entity.getClass());
      case WRAPPED, NESTED_CONTAINERS ->
          entity.getClass().isArray()
              || Containers.isContainer(entity.getClass())
              || Containers.isNode(entity.getClass());
      case ANYTHING -> true;
    };
  }

  public boolean rewritesNothing() {
    return follows == Follows.NOTHING && followers.isEmpty();
  }

  /**
   * Whether an entity here is a collection that is rewritten, with the collections within it.
   *
   * @param ownerNests whether the same was true of its owner
   */
  public boolean nests(Object entity, boolean ownerNests) {
    return (ownerNests
            || follows == Follows.NESTED_COLLECTIONS
            || follows == Follows.NESTED_CONTAINERS)
        && (entity instanceof Collection<?> || entity instanceof Map<?, ?>);
  }

  /** Whether the owner is sure to load with null here. */
  public boolean takesNull() {
    return takesNull;
  }

  public boolean isWrapped() {
    return follows == Follows.WRAPPED;
  }
}
