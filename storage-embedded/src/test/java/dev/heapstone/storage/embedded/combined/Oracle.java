package dev.heapstone.storage.embedded.combined;

import static java.util.Collections.frequency;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the manual says that memory and disk hold. It never looks at the engine or an object. */
final class Oracle {
  /** A state on its way to the disk, with the time at which its store began. */
  record Write(State state, int time) {}

  final Map<Thing, State> stored = new LinkedHashMap<>();

  /** The things that the program has met in memory. All others are as they are stored. */
  final Map<Thing, State> memory = new LinkedHashMap<>();

  private final Map<Thing, Integer> storedAt = new LinkedHashMap<>();

  /** The lazy collections that were edited, each with the elements put in since its last commit. */
  private final Map<Thing, Set<Thing>> edited = new LinkedHashMap<>();

  private int time;

  int tick() {
    return ++time;
  }

  State now(Thing thing) {
    return memory.getOrDefault(thing, stored.get(thing));
  }

  /** The state of a thing that has just been found in memory. */
  State meet(Thing thing) {
    return memory.computeIfAbsent(thing, stored::get);
  }

  boolean isStored(Thing thing) {
    return stored.containsKey(thing);
  }

  boolean isChanged(Thing thing) {
    return isStored(thing) && !now(thing).equals(stored.get(thing));
  }

  List<Thing> changes() {
    return memory.keySet().stream().filter(this::isChanged).toList();
  }

  boolean isStoredSince(Thing thing, int since) {
    return storedAt.getOrDefault(thing, 0) > since;
  }

  void edit(Thing thing, State state, Object valuePut) {
    List<Thing> before = memory.put(thing, state).things();
    if (isStored(thing) && !isChanged(thing)) {
      edited.remove(thing);
    } else if (thing.kind().isLazyCollection()) {
      Set<Thing> elements = edited.computeIfAbsent(thing, key -> new LinkedHashSet<>());
      if (valuePut instanceof Thing element) {
        elements.add(element);
      }
      elements.removeIf(its -> frequency(state.things(), its) < frequency(before, its));
    }
  }

  /**
   * "A changed segment stays in memory until it is committed or reloaded, and so does its
   * collection, even if you drop it."
   */
  Set<Thing> heldUntilCommit() {
    Set<Thing> held = new LinkedHashSet<>();
    edited.forEach(
        (collection, elements) -> {
          if (isChanged(collection)) {
            held.add(collection);
            held.addAll(elements);
          }
        });
    return held;
  }

  /** "Of two stores of one object, the one that began later wins, whichever commits first." */
  void commit(Map<Thing, Write> writes) {
    writes.forEach(
        (thing, write) -> {
          if (!isStoredSince(thing, write.time())) {
            stored.put(thing, write.state());
          }
          storedAt.merge(thing, write.time(), Math::max);
          edited.computeIfPresent(
              thing, (key, elements) -> isChanged(thing) ? new LinkedHashSet<>() : null);
        });
  }

  /** Puts those that are stored and in memory back to their stored state. */
  void reload(Collection<Thing> things) {
    for (Thing thing : List.copyOf(things)) {
      if (isStored(thing)) {
        memory.replace(thing, stored.get(thing));
        edited.remove(thing);
      }
    }
  }

  /** Their unstored changes go with them. */
  void leaveMemory(Collection<Thing> things) {
    for (Thing thing : List.copyOf(things)) {
      memory.remove(thing);
      edited.remove(thing);
    }
  }
}
