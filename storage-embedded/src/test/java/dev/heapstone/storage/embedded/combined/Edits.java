package dev.heapstone.storage.embedded.combined;

import dev.heapstone.storage.embedded.combined.Cells.Verb;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Operations that change objects in memory. */
final class Edits {
  private Edits() {}

  static boolean editAnything(Program p) {
    return edit(p, p.pick.any(thing -> thing.kind().canChange()));
  }

  static boolean editLazyCollection(Program p) {
    return edit(p, p.pick.any(thing -> thing.kind().isLazyCollection()));
  }

  /** Changes something that is written with its owner, such as a list in a container. */
  static boolean editPart(Program p) {
    Thing owner = p.pick.ownerOfParts();
    return owner != null && editPartOf(p, owner);
  }

  static boolean editPartOf(Program p, Thing owner) {
    List<Thing> parts = p.pick.partsOf(owner);
    return edit(p, p.oneOf(parts.stream().filter(part -> part.kind().canChange()).toList()));
  }

  /**
   * What is loaded within {@code write} stays in memory, so {@code storeChanges} misses nothing.
   */
  static boolean editAllElementsUnderWrite(Program p) {
    Thing collection =
        p.pick.any(thing -> thing.kind().isLazyCollection() && p.oracle.isStored(thing));
    if (collection == null) {
      return false;
    }
    p.log("write(() -> {");
    boolean isStored = p.storage.write(() -> editAllElementsAndStore(p, collection));
    p.log("})");
    return isStored;
  }

  private static boolean editAllElementsAndStore(Program p, Thing collection) {
    if (!Loads.iterate(p, collection)) {
      return false;
    }
    List<Thing> elements =
        p.oracle.now(collection).things().stream()
            .filter(thing -> thing.kind().isPlainClass() && p.oracle.isStored(thing))
            .toList();
    if (elements.isEmpty()) {
      return false;
    }
    elements.forEach(element -> edit(p, element));
    if (p.oneIn(2)) {
      Loads.clearIdleLazies(p);
    }
    Object variable = p.instances.get(collection);
    try {
      Loads.collectHeap(p, elements);
    } finally {
      // The loop's own variable holds the collection, but none of its elements.
      Reference.reachabilityFence(variable);
    }
    return Changes.store(p);
  }

  private static boolean edit(Program p, Thing thing) {
    if (thing == null) {
      return false;
    }
    Map<Object, Object> cells = p.oracle.now(thing).cells();
    Object key = p.oneOf(cells.keySet().stream().filter(p.instances::has).toList());
    int depth = p.random.nextInt(3);
    if (!thing.kind().isCollection()) {
      if (cells.get(key) instanceof Thing && !p.oneIn(4)) {
        // Replacing objects as often as values would soon leave the root with little to reach.
        key = p.oneOf(cells.keySet());
        depth = 3;
      }
      return edit(p, thing, Verb.PUT, key, p.generator.value(thing.kind(), key, depth));
    } else if (key == null || p.oneIn(2)) {
      Object newKey = p.generator.newKey(thing, cells);
      return edit(p, thing, Verb.INSERT, newKey, p.generator.value(thing.kind(), newKey, depth));
    } else if (thing.kind() == Kind.LAZY_SET || p.oneIn(2)) {
      return edit(p, thing, p.oneIn(8) ? Verb.CLEAR : Verb.REMOVE, key, null);
    } else if (cells.get(key) instanceof Thing element && p.instances.has(element) && p.oneIn(2)) {
      return edit(p, thing, Verb.PUT, key, element);
    }
    return edit(p, thing, Verb.PUT, key, p.generator.value(thing.kind(), key, depth));
  }

  /** An edit that fails has happened whole or not at all. */
  private static boolean edit(Program p, Thing thing, Verb verb, Object key, Object value) {
    State before = p.oracle.now(thing);
    State after = edited(p, thing, verb, key, value);
    Object object = p.instances.get(thing);
    Object realKey = p.instances.get(key);
    Object realValue = p.instances.get(value);
    p.log("%s: %s %s, %s", thing, verb, key, value);
    if (!p.calls.attempt(() -> Cells.edit(object, verb, realKey, realValue))) {
      if (thing.kind().isLazyCollection()) {
        p.count(Event.LAZY_EDIT_FAILED);
      }
      Comparison trial = new Comparison(p.instances.copy(), p.oracle::now, true);
      if (Comparison.matches(() -> trial.checkContent(thing, object))) {
        return false;
      }
    }
    p.oracle.edit(thing, after, value);
    return !after.equals(before);
  }

  /** The same edit, made to a collection of the JDK. */
  private static State edited(Program p, Thing thing, Verb verb, Object key, Object value) {
    Map<Object, Object> before = p.oracle.now(thing).cells();
    Object twin =
        thing.kind().isList() ? new ArrayList<>(before.values()) : new LinkedHashMap<>(before);
    Cells.edit(twin, verb, key, value);
    Map<Object, Object> after = Cells.read(twin);
    return new State(after, thing.kind().loads() && !after.isEmpty() ? p.oracle.tick() : 0);
  }
}
