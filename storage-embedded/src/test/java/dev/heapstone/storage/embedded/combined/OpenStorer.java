package dev.heapstone.storage.embedded.combined;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.embedded.combined.Oracle.Write;
import dev.heapstone.storage.embedded.combined.Reach.Parts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A storer, with what the manual says that it holds. A plain store is a storer with one call. */
final class OpenStorer {
  final Storer storer;
  final Map<Thing, Write> writes = new LinkedHashMap<>();
  final Set<Thing> skipped = new LinkedHashSet<>();
  int listenerCalls;
  private boolean hasListener;
  private final Program p;
  private final boolean isEager;
  private final String name;

  OpenStorer(Program p, boolean isEager) {
    this.p = p;
    this.isEager = isEager;
    storer = isEager ? p.storage.createEagerStorer() : p.storage.createLazyStorer();
    name = (isEager ? "eagerStorer" : "storer") + p.oracle.tick();
  }

  /**
   * The things that the manual lets a call write or not, where that would make a difference. A
   * program names them as arguments too, so that only one result is right.
   */
  List<Thing> leftOpenBy(List<Thing> arguments) {
    Set<Thing> open = reach(arguments, Parts.ALLOWED);
    open.removeAll(reach(arguments, Parts.PROMISED));
    return open.stream().filter(this::wouldMatter).toList();
  }

  /** Whether one more write of a thing could change what ends up on the disk. */
  boolean wouldMatter(Thing thing) {
    State now = p.oracle.now(thing);
    return isNew(thing)
        || p.oracle.isChanged(thing)
        || p.storers.stream()
            .map(other -> other.writes.get(thing))
            .anyMatch(write -> write != null && !write.state().equals(now));
  }

  /** What a call with these arguments adds, or null if a skipped object gets it refused. */
  Map<Thing, Write> writesOf(List<Thing> arguments) {
    Map<Thing, Write> added = new LinkedHashMap<>();
    int time = p.oracle.tick();
    for (Thing thing : reach(arguments, Parts.PROMISED)) {
      State state = p.oracle.now(thing);
      List<Thing> missing = new ArrayList<>(state.things());
      if (missing.stream().anyMatch(skipped::contains)) {
        p.count(Event.SKIPPED_OBJECT_MET);
      }
      missing.removeIf(target -> !skipped.contains(target) || !isNew(target));
      if (!missing.isEmpty() && !thing.kind().isPlainClass()) {
        return null;
      }
      if (!isEager && !arguments.contains(thing) && p.oracle.isChanged(thing)) {
        p.count(Event.STORED_PART_REWRITTEN);
      }
      Map<Object, Object> cells = new LinkedHashMap<>(state.cells());
      cells.replaceAll((key, value) -> missing.contains(value) ? null : value);
      added.put(thing, new Write(new State(cells, state.edit()), time));
    }
    return added;
  }

  Set<Thing> reach(List<Thing> arguments, Parts parts) {
    return Reach.from(
        arguments,
        p.oracle::now,
        parts,
        (owner, target, isPart) -> {
          if (skipped.contains(target)) {
            return false;
          } else if (parts == Parts.ALLOWED) {
            return isPart || isEager || !p.oracle.isStored(target);
          }
          return isPart || isNew(target) || (isEager && isSurelyLoaded(owner));
        });
  }

  private boolean isNew(Thing thing) {
    return !p.oracle.isStored(thing) && !writes.containsKey(thing);
  }

  /** An eager storer loads nothing, and a lazy collection does not tell which segments are in. */
  private boolean isSurelyLoaded(Thing owner) {
    return !owner.kind().loads()
        || (p.instances.get(owner) instanceof Lazy<?> lazy && lazy.isLoaded());
  }

  /** A listener stays registered until a commit succeeds. */
  void listen() {
    if (!hasListener) {
      hasListener = true;
      storer.registerCommitListener(
          () -> {
            listenerCalls++;
            Fault.mayStrike(Fault.Source.COMMIT_LISTENER);
          });
    }
  }

  void clear() {
    hasListener = false;
    listenerCalls = 0;
    writes.clear();
    skipped.clear();
  }

  @Override
  public String toString() {
    return name;
  }
}
