package dev.heapstone.storage.embedded.combined;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.LazyReferenceManager;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;

/** Operations that bring objects into memory, and that let them leave it. */
final class Loads {
  private Loads() {}

  /** Asks a {@code Lazy} for its referent, or a lazy collection for one element. */
  static boolean lookUp(Program p) {
    Thing thing = p.pick.any(its -> its.kind().loads());
    if (thing == null) {
      return false;
    }
    Map<Object, Object> cells = p.oracle.now(thing).cells();
    Object known = p.oneOf(cells.keySet().stream().filter(p.instances::has).toList());
    boolean canMiss = thing.kind() != Kind.LAZY && thing.kind() != Kind.LAZY_LIST;
    Object key = canMiss && p.oneIn(4) ? p.generator.newKey(thing, cells) : known;
    if (key == null) {
      return false;
    }
    Object realKey = p.instances.get(key);
    AtomicReference<Object> found = new AtomicReference<>();
    p.log("%s.get(%s)", thing, key);
    if (!p.calls.attempt(() -> found.set(Cells.get(p.instances.get(thing), realKey)))) {
      return false;
    }
    boolean isNew = !p.instances.has(cells.get(key));
    p.memory.checkCell(thing, cells.get(key), found.get());
    return isNew;
  }

  static boolean iterate(Program p) {
    Thing thing = p.pick.any(its -> its.kind().isLazyCollection());
    return thing != null && iterate(p, thing);
  }

  static boolean iterate(Program p, Thing collection) {
    Object object = p.instances.get(collection);
    Map<Object, Object> found = new LinkedHashMap<>();
    p.log("iterate over %s", collection);
    if (!p.calls.attempt(() -> found.putAll(Cells.read(object)))) {
      return false;
    }
    p.memory.checkCells(collection, object, found);
    return !found.isEmpty();
  }

  static boolean clearLazy(Program p) {
    Thing thing = p.pick.any(its -> its.kind() == Kind.LAZY);
    if (thing == null) {
      return false;
    }
    Lazy<?> lazy = (Lazy<?>) p.instances.get(thing);
    p.log("%s.clear()", thing);
    if (!p.oracle.isStored(thing)) {
      assertThatIllegalStateException().isThrownBy(lazy::clear);
      return false;
    }
    return lazy.clear() != null && !lazy.isLoaded();
  }

  /** Once the clock has moved on, every reference has been idle for the shortest timeout. */
  static boolean clearIdleLazies(Program p) {
    p.log("LazyReferenceManager.cleanUp()");
    long loadedBefore = loadedLazies(p);
    for (long now = System.currentTimeMillis(); System.currentTimeMillis() == now; ) {
      Thread.onSpinWait();
    }
    LazyReferenceManager.New(Lazy.Checker(1, 0)).cleanUp();
    return loadedLazies(p) < loadedBefore;
  }

  private static long loadedLazies(Program p) {
    return p.instances.things().stream()
        .filter(thing -> p.instances.get(thing) instanceof Lazy<?> lazy && lazy.isLoaded())
        .count();
  }

  /** What happens when the heap runs short. */
  static boolean collectHeap(Program p) {
    if (!p.oneIn(4)) {
      clearIdleLazies(p);
    }
    return collectHeap(p, List.of());
  }

  /** Only the engine keeps objects alive here, and it must keep those that it has promised to. */
  static boolean collectHeap(Program p, Collection<Thing> alsoPromised) {
    Set<Thing> promised = p.oracle.heldUntilCommit();
    if (!promised.isEmpty()) {
      p.count(Event.CHANGED_LAZY_COLLECTION_KEPT);
    }
    promised.addAll(alsoPromised);
    List<Thing> gone = p.instances.collectGarbage();
    p.log("the JVM collects %s", gone);
    assertThat(gone.stream().filter(promised::contains))
        .as("objects that had to stay in memory, and have left it")
        .isEmpty();
    if (gone.stream().anyMatch(p.oracle::isChanged)) {
      p.count(Event.UNSTORED_CHANGE_LEFT_MEMORY);
    }
    p.oracle.leaveMemory(gone);
    return gone.stream().anyMatch(p.oracle::isStored);
  }
}
