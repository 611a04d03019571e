package dev.heapstone.storage.embedded;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** A directory of a {@link SimulatedDisk}. Each name leads to a file or to another directory. */
final class SimulatedDirectory {
  /** Removes a name, adds one, or does both at once. */
  private record Change(String removed, String added, Object entry) {
    void applyTo(Map<String, Object> names) {
      if (removed != null) {
        names.remove(removed);
      }
      if (added != null) {
        names.put(added, entry);
      }
    }
  }

  final Map<String, Object> names = new TreeMap<>();
  private final Map<String, Object> durable = new TreeMap<>();
  private final List<Change> pending = new ArrayList<>();

  void change(String removed, String added, Object entry) {
    pending.add(new Change(removed, added, entry));
    pending.get(pending.size() - 1).applyTo(names);
  }

  void sync() {
    pending.forEach(change -> change.applyTo(durable));
    pending.clear();
  }

  long bytes() {
    return names.values().stream()
        .mapToLong(
            entry ->
                entry instanceof SimulatedFile file
                    ? file.content.length
                    : ((SimulatedDirectory) entry).bytes())
        .sum();
  }

  SimulatedDirectory copy(IdentityHashMap<Object, Object> copies) {
    SimulatedDirectory copy = new SimulatedDirectory();
    durable.forEach((name, entry) -> copy.change(null, name, copy(entry, copies)));
    copy.sync();
    pending.forEach(
        change -> copy.change(change.removed(), change.added(), copy(change.entry(), copies)));
    return copy;
  }

  private static Object copy(Object entry, IdentityHashMap<Object, Object> copies) {
    if (entry != null && !copies.containsKey(entry)) {
      copies.put(
          entry,
          entry instanceof SimulatedFile file
              ? file.copy()
              : ((SimulatedDirectory) entry).copy(copies));
    }
    return copies.get(entry);
  }

  /** Has any of the changes since the last sync, whatever their order. */
  SimulatedDirectory afterPowerCut(Random random) {
    Map<String, Object> left = new TreeMap<>(durable);
    for (Change change : pending) {
      if (random.nextBoolean()) {
        change.applyTo(left);
      }
    }
    SimulatedDirectory after = new SimulatedDirectory();
    left.forEach(
        (name, entry) ->
            after.change(
                null,
                name,
                entry instanceof SimulatedFile file
                    ? file.afterPowerCut(random)
                    : ((SimulatedDirectory) entry).afterPowerCut(random)));
    after.sync();
    return after;
  }
}
