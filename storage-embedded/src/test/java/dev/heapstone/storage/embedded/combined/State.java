package dev.heapstone.storage.embedded.combined;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What an object holds at one time.
 *
 * @param cells the values and {@link Thing}s in it, by field name, index or key
 * @param edit tells the edits of a lazy collection apart, since putting an element back counts as a
 *     change. It is 0 for all other objects
 */
record State(Map<Object, Object> cells, int edit) {
  /** The things among the keys and the values. */
  List<Thing> things() {
    return Stream.concat(cells.keySet().stream(), cells.values().stream())
        .filter(Thing.class::isInstance)
        .map(Thing.class::cast)
        .toList();
  }

  @Override
  public String toString() {
    return cells.toString();
  }
}
