package dev.heapstone.persistence.internal.storing;

import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cycles that no load could close: those in which each object needs the next to be
 * created. Records alone cannot form one, but a record and an object that is rebuilt from its
 * content can.
 */
final class Knots {
  private record Step(Object entity, Iterator<@Nullable Object> needed) {}

  private final TypeDictionary dictionary;

  /** True while an object is on the path, and false once it is found to be in no knot. */
  private final IdentityHashMap<Object, Boolean> seen = new IdentityHashMap<>();

  Knots(TypeDictionary dictionary) {
    this.dictionary = dictionary;
  }

  void check(Object first) {
    Deque<Step> path = new ArrayDeque<>();
    enter(first, path);
    while (!path.isEmpty()) {
      Step step = path.getLast();
      if (!step.needed().hasNext()) {
        seen.put(path.removeLast().entity(), false);
        continue;
      }
      Object part = step.needed().next();
      if (part != null && !Values.isValue(part)) {
        // A serial form can refer to its own object, but lifts nothing for that.
        if (Boolean.TRUE.equals(seen.get(part))) {
          throw new Refusal(
              first.getClass(),
              "It is built from its content, and that leads back to a "
                  + part.getClass().getTypeName()
                  + " through nothing that can be created first. Put a plain object or a mutable"
                  + " JDK collection into the cycle.");
        }
        enter(part, path);
      }
    }
  }

  private void enter(Object entity, Deque<Step> path) {
    List<@Nullable Object> needed =
        seen.containsKey(entity) ? List.of() : dictionary.neededParts(entity);
    if (!needed.isEmpty()) {
      seen.put(entity, true);
      path.add(new Step(entity, needed.iterator()));
    }
  }
}
