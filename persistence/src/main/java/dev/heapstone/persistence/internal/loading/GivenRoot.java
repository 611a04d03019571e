package dev.heapstone.persistence.internal.loading;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.handler.Failures;
import dev.heapstone.persistence.internal.handler.RecordHandler;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Decides what of the instance passed to {@code start} is filled from the stored root. */
final class GivenRoot {
  private final Load load;
  private final Set<Object> adopted = Collections.newSetFromMap(new IdentityHashMap<>());

  private GivenRoot(Load load) {
    this.load = load;
  }

  static void adopt(Object given, long id, Load load) {
    String stored = load.dictionary().definition(load.fetch(id)).name();
    if (!stored.equals(TypeDictionary.nameOf(given))) {
      throw new PersistenceException(
          "The stored root is a "
              + stored
              + ", but the root passed to start is a "
              + TypeDictionary.nameOf(given)
              + ". To replace it, start without a root, then call setRoot and storeRoot.");
    }
    try {
      new GivenRoot(load).adoptRoot(given, id);
    } catch (IllegalStateException | IllegalAccessException e) {
      throw new PersistenceException("Cannot load the root: " + Failures.describe(e), e);
    }
  }

  private void adoptRoot(Object given, long id) throws IllegalAccessException {
    TypeHandler handler = load.dictionary().handler(load.fetch(id));
    if (handler.shape() != TypeHandler.Shape.IMMUTABLE) {
      load.fillInPlace(id, given);
    } else if (handler instanceof RecordHandler record
        && record.matches(given, load.reader(id), this::adoptComponent)) {
      // A record cannot be changed, but it needs no change once its components are filled.
      load.fillInPlace(id, given);
    }
  }

  private boolean adoptComponent(long id, Object component) {
    TypeHandler handler = load.dictionary().handler(load.fetch(id));
    return handler.shape() != TypeHandler.Shape.IMMUTABLE
        && !component.getClass().isArray()
        && handler.definition().name().equals(TypeDictionary.nameOf(component))
        && adopted.add(component)
        && load.fillInPlace(id, component);
  }
}
