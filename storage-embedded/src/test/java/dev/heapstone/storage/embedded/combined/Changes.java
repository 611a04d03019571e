package dev.heapstone.storage.embedded.combined;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.embedded.Reloader;
import dev.heapstone.storage.embedded.combined.Reach.Parts;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** Operations that find, store and undo changes. */
final class Changes {
  private Changes() {}

  static boolean list(Program p) {
    List<Thing> listed = new ArrayList<>();
    p.log("unstoredChanges()");
    if (!p.calls.attempt(() -> listed.addAll(unstored(p)))) {
      return false;
    }
    listed.removeAll(emptyAsStored(p));
    if (p.calls.hasMetFault()) {
      // If the comparison of an object fails, "it counts as changed".
      listed.retainAll(p.oracle.changes());
    }
    assertThat(listed).containsExactlyInAnyOrderElementsOf(p.oracle.changes());
    return !listed.isEmpty();
  }

  /** A lazy collection that was filled and emptied again may count as changed, or not. */
  private static List<Thing> emptyAsStored(Program p) {
    return p.instances.things().stream()
        .filter(thing -> thing.kind().isLazyCollection() && p.oracle.now(thing).cells().isEmpty())
        .filter(thing -> p.oracle.isStored(thing) && !p.oracle.isChanged(thing))
        .toList();
  }

  private static List<Thing> unstored(Program p) {
    return p.storage.unstoredChanges().stream()
        .map(change -> p.instances.thingOf(change.object()))
        .toList();
  }

  static boolean store(Program p) {
    List<Thing> changes = p.oracle.changes();
    OpenStorer model = new OpenStorer(p, false);
    List<Thing> perhaps = emptyAsStored(p);
    Set<Thing> unchanged = model.reach(changes, Parts.ALLOWED);
    unchanged.removeIf(thing -> changes.contains(thing) || !p.oracle.isStored(thing));
    unchanged.addAll(perhaps);
    if (unchanged.stream().anyMatch(model::wouldMatter)) {
      // The manual leaves open whether these are written too, and so overtake an open storer.
      return false;
    }
    p.log("storeChanges(), of %s", changes);
    AtomicInteger count = new AtomicInteger();
    if (!p.calls.commit(model.writesOf(changes), () -> count.set(p.storage.storeChanges()))) {
      return false;
    } else if (p.calls.hasMetFault() && count.get() > changes.size()) {
      p.log("drop the storers, as nobody knows what else was written");
      p.storers.clear();
    } else {
      assertThat(count.get()).isBetween(changes.size(), changes.size() + perhaps.size());
    }
    return !changes.isEmpty();
  }

  static boolean reloadFlat(Program p) {
    Thing thing = p.pick.related().get(0);
    p.log("reloadFlat(%s)", thing);
    if (!p.oracle.isStored(thing)) {
      assertThat(Reloader.New(p.storage).reloadFlat(p.instances.get(thing))).isNull();
      return false;
    }
    Set<Thing> allowed = Reach.withParts(thing, p.oracle.stored::get, Parts.ALLOWED);
    Set<Thing> promised = Reach.withParts(thing, p.oracle.stored::get, Parts.PROMISED);
    return reload(p, thing, Reloader.New(p.storage)::reloadFlat, promised, allowed);
  }

  static boolean reloadDeep(Program p) {
    Thing thing = p.pick.related().get(0);
    if (!p.oracle.isStored(thing)) {
      return false;
    }
    p.log("reloadDeep(%s)", thing);
    Set<Thing> reached = Reach.all(List.of(thing), p.oracle.stored::get);
    return reload(p, thing, Reloader.New(p.storage)::reloadDeep, reached, reached);
  }

  /**
   * A reload that fails is repeated, as its message advises. For what is allowed but not promised,
   * the engine is asked which way it went, and the comparison after the step holds it to that.
   */
  private static boolean reload(
      Program p, Thing thing, UnaryOperator<Object> call, Set<Thing> promised, Set<Thing> allowed) {
    int changesBefore = p.oracle.changes().size();
    Object object = p.instances.get(thing);
    Runnable reload = () -> assertThat(call.apply(object) == object).isTrue();
    if (!p.calls.attempt(reload)) {
      p.calls.checkNoneIsHalfFilled(allowed, p.oracle.stored::get);
      p.log("the same again");
      reload.run();
    }
    p.oracle.reload(promised);
    List<Thing> open = new ArrayList<>(allowed.stream().filter(p.oracle::isChanged).toList());
    if (!open.isEmpty()) {
      open.removeAll(unstored(p));
      p.oracle.reload(open);
    }
    return p.oracle.changes().size() < changesBefore;
  }
}
