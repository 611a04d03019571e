package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Finds what a store of an object would rewrite with it: its arrays, and what it keeps to itself.
 */
final class Followers {
  private record Owner(Object object, boolean nests) {}

  private Followers() {}

  /** The object comes first. Objects without an id are among them. */
  static List<Object> of(Object object, Storing storing) {
    List<Owner> found = new ArrayList<>(List.of(new Owner(object, false)));
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
    seen.add(object);
    for (int next = 0; next < found.size(); next++) {
      Owner owner = found.get(next);
      new DryEncoder(
              storing,
              (referent, slot) -> {
                boolean nests = slot.nests(referent, owner.nests);
                if ((nests || slot.rewrites(referent)) && seen.add(referent)) {
                  found.add(new Owner(referent, nests));
                }
              })
          .encode(new long[] {1}, List.of(owner.object));
    }
    return found.stream().map(Owner::object).toList();
  }
}
