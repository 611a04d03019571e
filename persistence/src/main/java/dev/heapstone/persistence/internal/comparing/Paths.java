package dev.heapstone.persistence.internal.comparing;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.storing.FieldPath;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds the shortest ways from the root to some objects, through what is in memory now. */
final class Paths {
  /**
   * With the last visit on its way that a path shows from its start, so that a long one is not
   * walked.
   */
  private record Visit(
      Object object,
      @Nullable Visit from,
      @Nullable Visit head,
      int depth,
      IntFunction<String> steps,
      int part) {
    Visit next(Object to, IntFunction<String> itsSteps, int itsPart) {
      return new Visit(
          to, this, depth <= FieldPath.SHOWN ? this : head, depth + 1, itsSteps, itsPart);
    }

    Visit at(int wanted) {
      Visit visit = wanted < depth && wanted <= FieldPath.SHOWN ? requireNonNull(head) : this;
      while (visit.depth > wanted) {
        visit = requireNonNull(visit.from);
      }
      return visit;
    }

    String step() {
      return steps.apply(part);
    }

    String path() {
      return FieldPath.format(at(0).object, depth, step -> at(step + 1).step());
    }
  }

  private Paths() {}

  /** Leaves out those that the root does not reach. */
  static IdentityHashMap<Object, String> find(
      @Nullable Object root, Set<Object> wanted, TypeDictionary dictionary) {
    IdentityHashMap<Object, String> paths = new IdentityHashMap<>();
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Visit> queue = new ArrayDeque<>();
    if (root != null) {
      seen.add(root);
      queue.add(new Visit(root, null, null, 0, part -> "", 0));
    }
    while (!queue.isEmpty() && paths.size() < wanted.size()) {
      Visit visit = queue.remove();
      if (wanted.contains(visit.object)) {
        paths.put(visit.object, visit.path());
      }
      TypeHandler.Steps steps = dictionary.steps(visit.object);
      for (int i = 0; i < steps.parts().size(); i++) {
        Object part = steps.parts().get(i);
        if (part != null && !Values.isValue(part) && seen.add(part)) {
          queue.add(visit.next(part, steps.step(), i));
        }
      }
    }
    return paths;
  }
}
