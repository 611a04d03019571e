package dev.heapstone.persistence.internal.storing;

import dev.heapstone.base.internal.collections.Frontier;
import dev.heapstone.persistence.internal.handler.KnownType;
import dev.heapstone.persistence.internal.registry.Registry;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brings what the next entities of a long queue refer to into the processor's cache, and changes
 * nothing. Encoding waits for main memory at one object after the other. These short loops let the
 * processor wait for many at once.
 */
final class Lookahead {
  /** The fewest entities that are worth looking at together. */
  static final int WORTHWHILE = 16;

  private final Registry registry;

  /** Keeps the compiler from dropping the reads. */
  int sum;

  Lookahead(Registry registry) {
    this.registry = registry;
  }

  void touch(List<Object> entities, List<KnownType> types, int first, int end)
      throws IllegalAccessException {
    List<@Nullable Object> found = new ArrayList<>(4 * Frontier.WINDOW);
    for (int row = first; row < end; row++) {
      types.get(row).handler().peek(entities.get(row), found);
    }
    @Nullable Object[] referents = found.toArray();
    for (Object referent : referents) {
      sum += referent instanceof String text ? text.length() : 0;
    }
    int count = 0;
    for (Object referent : referents) {
      if (referent != null && !isCommonValue(referent)) {
        referents[count++] = referent;
      }
    }
    sum += registry.touch(referents, count);
  }

  /** Taking a rarer value for an entity only costs its identity hash. */
  private static boolean isCommonValue(Object referent) {
    return referent instanceof String
        || referent instanceof Number
        || referent instanceof Enum<?>
        || referent instanceof Instant
        || referent instanceof LocalDate;
  }
}
