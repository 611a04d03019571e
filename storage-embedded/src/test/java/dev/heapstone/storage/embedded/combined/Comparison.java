package dev.heapstone.storage.embedded.combined;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.embedded.combined.Classes.Plain;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * Compares objects with the oracle's states. An object that it meets for the first time is added to
 * the instances, and from then on that thing must be this very object.
 */
final class Comparison {
  /** The objects are readable, but are not what was expected. */
  static final class Mismatch extends AssertionError {
    private static final long serialVersionUID = 1;

    Mismatch(String message) {
      super(message);
    }
  }

  private final Instances instances;
  private final Function<Thing, State> states;
  private final boolean loadsAll;

  /** Unless it {@code loadsAll}, it looks into nothing lazy of its own accord. */
  Comparison(Instances instances, Function<Thing, State> states, boolean loadsAll) {
    this.instances = instances;
    this.states = states;
    this.loadsAll = loadsAll;
  }

  static boolean matches(Runnable comparison) {
    try {
      comparison.run();
      return true;
    } catch (Mismatch e) {
      return false;
    }
  }

  /** Checks what was found in one cell of an owner. */
  void checkCell(Object owner, Object expected, Object found) {
    if (!(expected instanceof Thing thing)) {
      require(Objects.equals(expected, found), owner, expected, found);
    } else if (instances.has(thing)) {
      require(instances.get(thing) == found, owner, expected, found);
    } else {
      require(thing.kind().type.isInstance(found), owner, expected, found);
      require(instances.thingOf(found) == null, owner, expected, found);
      instances.add(thing, found);
      checkContent(thing, found);
    }
  }

  void checkContent(Thing thing, Object object) {
    Map<Object, Object> expected = states.apply(thing).cells();
    if (thing.kind() == Kind.WRAPPER) {
      // The collection behind a wrapper shows only through the wrapper.
      Thing wrapped = (Thing) expected.get(Cells.TARGET);
      require(object instanceof Collection || object instanceof Map, thing, wrapped, object);
      checkContent(wrapped, object);
    } else if (loadsAll || !thing.kind().loads()) {
      checkCells(thing, object, Cells.read(object));
    } else if (!(object instanceof Lazy<?> lazy)) {
      int size = object instanceof Map<?, ?> map ? map.size() : ((Collection<?>) object).size();
      require(size == expected.size(), thing, "the size " + expected.size(), size);
    } else if (lazy.isLoaded()) {
      checkCell(thing, expected.get(Cells.TARGET), lazy.peek());
    }
  }

  /** Checks all that was read from an object. */
  void checkCells(Thing thing, Object object, Map<Object, Object> found) {
    Map<Object, Object> expected = states.apply(thing).cells();
    require(found.size() == expected.size(), thing, expected, found.size() + " cells");
    List<Object> keys = new ArrayList<>(found.keySet());
    if (object instanceof SortedMap<?, ?>) {
      require(keys.equals(List.copyOf(new TreeSet<>(keys))), thing, "sorted keys", keys.toString());
    }
    for (Object key : keys) {
      Object name = key instanceof Plain plain ? new Thing(Kind.PLAIN, plain.number) : key;
      require(expected.containsKey(name), thing, expected, "the key " + name);
      checkCell(thing, name, key);
      checkCell(thing, expected.get(name), found.get(key));
      if (loadsAll && thing.kind().isCollection()) {
        checkCell(thing + ", asked for " + name + ",", expected.get(name), Cells.get(object, key));
      }
    }
  }

  private void require(boolean holds, Object owner, Object expected, Object found) {
    if (!holds) {
      throw new Mismatch(owner + " should have " + expected + ", but has " + describe(found));
    }
  }

  private Object describe(Object found) {
    Thing known = instances.thingOf(found);
    boolean prints = found == null || found instanceof Number || found instanceof String;
    return known != null ? known : prints ? found : "a " + found.getClass().getSimpleName();
  }
}
