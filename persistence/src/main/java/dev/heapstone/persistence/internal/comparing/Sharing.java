package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sorts out the changed instances that share their id with another, as a list does with the copy
 * that a record's constructor has made of it. Writing each under that id would lose all but one.
 */
final class Sharing {
  private final Storing storing;

  /** For each instance of such an id, the entities in memory that hold it. */
  private final IdentityHashMap<Object, List<Object>> holders = new IdentityHashMap<>();

  private final @Nullable Object root;
  private final List<Runnable> undos = new ArrayList<>();

  Sharing(List<Change> changes, @Nullable Object root, Storing storing) {
    this.storing = storing;
    this.root = root;
    for (Change change : changes) {
      List<Object> all = storing.registry().getAll(change.id());
      if (all.size() > 1) {
        all.forEach(instance -> holders.put(instance, new ArrayList<>()));
      }
    }
    if (!holders.isEmpty()) {
      for (long id : storing.registry().storedIds()) {
        if (id > 0) {
          storing.registry().getAll(id).forEach(this::noteAsHolder);
        }
      }
    }
  }

  private void noteAsHolder(Object entity) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(0));
    Deque<Object> queue = new ArrayDeque<>(List.of(entity));
    while (!queue.isEmpty()) {
      for (Object part : storing.dictionary().partsInMemory(queue.remove())) {
        if (holders.containsKey(part)) {
          holders.get(part).add(entity);
        } else if (part != null
            && !Values.isValue(part)
            && storing.registry().find(part) == 0
            && seen.add(part)) {
          queue.add(part);
        }
      }
    }
  }

  /** Whether it is only what a copy was made from, and the JVM has yet to collect it. */
  boolean isLeftOver(Change change) {
    return holders.containsKey(change.instance()) && !isHeld(change.instance());
  }

  /** What must stay in memory for a change to an instance to be stored later. */
  List<Object> holdersOf(Object instance) {
    return holders.getOrDefault(instance, List.of());
  }

  private boolean isHeld(Object instance) {
    return instance == root || !holdersOf(instance).isEmpty();
  }

  /**
   * What to store for a change. If another instance is in use too, this one gives up the id, and
   * its holders are to refer to a new one.
   */
  List<Object> prepare(Change change) {
    Object changed = change.instance();
    if (!holders.containsKey(changed)
        || changed == root
        || storing.registry().getAll(change.id()).stream()
            .noneMatch(other -> other != changed && isHeld(other))) {
      return List.of(changed);
    }
    List<Object> its = holders.get(changed);
    undos.add(() -> storing.registry().register(change.id(), changed));
    // So that a store of it on another thread writes a holder too.
    if (storing.looseParts().add(changed, its.get(0))) {
      undos.add(() -> storing.looseParts().remove(changed));
    }
    storing.registry().separate(change.id(), changed);
    return its;
  }

  /** Gives the instances their ids back, as the commit that was prepared has not happened. */
  void undo() {
    undos.forEach(Runnable::run);
  }
}
