package dev.heapstone.storage.embedded.combined;

import dev.heapstone.storage.embedded.combined.Classes.CustomKey;
import dev.heapstone.storage.embedded.combined.Classes.Label;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Which object each thing is. These are the program's variables: they keep their objects alive, so
 * that objects leave memory only in {@link #collectGarbage}.
 */
final class Instances {
  @SuppressWarnings("unused") // keeps the JIT compiler from dropping the allocation
  private static volatile byte[] ballast;

  private final Map<Thing, Object> objects = new LinkedHashMap<>();
  private final IdentityHashMap<Object, Thing> things = new IdentityHashMap<>();

  void add(Thing thing, Object object) {
    objects.put(thing, object);
    things.put(object, thing);
  }

  /** Whether a cell is a value, or a thing whose object is known. */
  boolean has(Object cell) {
    return !(cell instanceof Thing) || objects.containsKey(cell);
  }

  /**
   * The object for a cell. Keys are copied, so that the oracle keeps none of the engine's alive.
   */
  Object get(Object cell) {
    if (cell instanceof CustomKey key) {
      return new CustomKey(key.number);
    } else if (cell instanceof Label label) {
      return new Label(label.number());
    }
    return cell instanceof Thing ? objects.get(cell) : cell;
  }

  Thing thingOf(Object object) {
    return things.get(object);
  }

  List<Thing> things() {
    return List.copyOf(objects.keySet());
  }

  Instances copy() {
    Instances copy = new Instances();
    objects.forEach(copy::add);
    return copy;
  }

  void clear() {
    objects.clear();
    things.clear();
  }

  /** Lets go of all objects for one run of the JVM's collector. Returns those that it took. */
  List<Thing> collectGarbage() {
    Map<Thing, WeakReference<Object>> weak = new LinkedHashMap<>();
    objects.forEach((thing, object) -> weak.put(thing, new WeakReference<>(object)));
    clear();
    awaitCollection();
    List<Thing> gone = new ArrayList<>();
    weak.forEach(
        (thing, reference) -> {
          Object survivor = reference.get();
          if (survivor == null) {
            gone.add(thing);
          } else {
            add(thing, survivor);
          }
        });
    return gone;
  }

  /** Fills the young generation, which is collected ten times as fast as by {@code System.gc()}. */
  private static void awaitCollection() {
    WeakReference<Object> sentinel = new WeakReference<>(new Object());
    while (!sentinel.refersTo(null)) {
      ballast = new byte[1 << 16];
    }
  }
}
