package dev.heapstone.persistence.internal.loading;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes the instance passed to {@code start} the stored root. What can be changed is filled. What
 * cannot, such as a record, must already be as it is stored, and its parts are then filled in turn.
 * Otherwise the application would go on with objects whose stores lead nowhere, so that is an
 * error.
 */
final class GivenRoot {
  private record Pair(Object given, long id) {}

  private final Load load;
  private final Deque<Pair> pairs = new ArrayDeque<>();
  private final IdentityHashMap<Object, Long> adopted = new IdentityHashMap<>();
  private final List<Pair> lazies = new ArrayList<>();

  /** The given objects that hold only values, and so can be compared once they are loaded. */
  private final List<Pair> constants = new ArrayList<>();

  private GivenRoot(Load load) {
    this.load = load;
  }

  static Object load(Object given, long id, Load load, LazyOwner owner) {
    String stored = load.handler(id).definition().name();
    if (!stored.equals(load.nameOf(given))) {
      throw new PersistenceException(
          "The stored root is a "
              + stored
              + ", but the root passed to start is a "
              + load.nameOf(given)
              + ". To replace it, start without a root, then call setRoot and storeRoot.");
    }
    GivenRoot root = new GivenRoot(load);
    root.pairs.add(new Pair(given, id));
    while (!root.pairs.isEmpty()) {
      root.adopt(root.pairs.remove());
    }
    Object loaded = load.resolve(id);
    for (Pair pair : root.constants) {
      root.compare(pair, pair.given() == given);
    }
    for (Pair pair : root.lazies) {
      ((LazyReference<?>) pair.given())
          .reset(
              owner,
              load.storedRecord(pair.id()).parts().get(0) instanceof RecordReader.Entity referent
                  ? referent.id()
                  : 0);
    }
    return loaded;
  }

  private void compare(Pair pair, boolean isRoot) {
    Object loaded = load.resolve(pair.id());
    // Changes to an equal copy would lead nowhere.
    check(
        load.handler(pair.id()).isRebuilt()
            ? loaded == pair.given()
            : isRoot || pair.given().equals(loaded),
        pair);
  }

  private void adopt(Pair pair) {
    Object given = pair.given();
    Long before = adopted.put(given, pair.id());
    TypeHandler handler = load.handler(pair.id());
    check(handler.definition().name().equals(load.nameOf(given)), pair);
    if (handler.isRebuilt()
        || (handler.shape() == TypeHandler.Shape.IMMUTABLE
            && handler.loadsReferents()
            && !hasEntities(handler.parts(given)))) {
      constants.add(pair);
      return;
    }
    check((before == null || before == pair.id()) && load.fillInPlace(pair.id(), given), pair);
    if (before != null) {
      return;
    }
    if (given instanceof LazyReference<?>) {
      lazies.add(pair);
    } else if (handler.shape() == TypeHandler.Shape.IMMUTABLE) {
      check(!handler.placesMembers(), pair);
      pairParts(handler.parts(given), load.storedRecord(pair.id()).parts(), pair);
    }
  }

  private static boolean hasEntities(List<@Nullable Object> parts) {
    return parts.stream().anyMatch(part -> part != null && !Values.isValue(part));
  }

  private void pairParts(List<@Nullable Object> given, List<@Nullable Object> stored, Pair owner) {
    check(given.size() == stored.size(), owner);
    for (int i = 0; i < given.size(); i++) {
      Object part = given.get(i);
      if (part != null && stored.get(i) instanceof RecordReader.Entity entity) {
        pairs.add(new Pair(part, entity.id()));
      } else {
        check(Objects.equals(part, stored.get(i)), owner);
      }
    }
  }

  private void check(boolean fits, Pair pair) {
    if (!fits) {
      throw new PersistenceException(
          "The root passed to start cannot be filled: its "
              + load.nameOf(pair.given())
              + " differs from the stored object "
              + pair.id()
              + ", and cannot be changed to match. Start without a root, and call ensureRoot.");
    }
  }
}
