package dev.heapstone.storage.embedded.combined;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** Picks the arguments of operations among the things in memory. */
final class Picker {
  private final Program p;

  Picker(Program p) {
    this.p = p;
  }

  /** A thing in memory that fits, or null. The root reaches most of those that it returns. */
  Thing any(Predicate<Thing> fits) {
    Collection<Thing> all =
        p.root == null || p.oneIn(6)
            ? p.instances.things()
            : Reach.all(List.of(p.root), p.oracle::now);
    return p.oneOf(all.stream().filter(p.instances::has).filter(fits).toList());
  }

  /** A changed thing with some of the things that lead to it, or else any one thing. */
  List<Thing> related() {
    List<Thing> chain = new ArrayList<>();
    Thing next = p.oneIn(4) ? null : p.oneOf(p.oracle.changes());
    next = next != null ? next : any(thing -> true);
    while (next != null && chain.size() < 4) {
      Thing last = next;
      chain.add(last);
      next = any(owner -> !chain.contains(owner) && p.oracle.now(owner).things().contains(last));
    }
    Collections.shuffle(chain, p.random);
    return new ArrayList<>(chain.subList(0, 1 + p.random.nextInt(chain.size())));
  }

  /** A container if there is one with parts in memory, else anything that has some, or null. */
  Thing ownerOfParts() {
    Thing container = any(thing -> thing.kind() == Kind.CONTAINER && partsOf(thing).size() > 1);
    return container != null ? container : any(thing -> !partsOf(thing).isEmpty());
  }

  /** The things in memory that are written with their owner. */
  List<Thing> partsOf(Thing owner) {
    return Reach.withParts(owner, p.oracle::now, Reach.Parts.PROMISED).stream()
        .filter(part -> !part.equals(owner) && p.instances.has(part))
        .toList();
  }
}
