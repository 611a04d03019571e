package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.lazy.RetainedObjects;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Finds the changed entities among those in memory that some objects lead to. */
public final class ReachableChanges implements RetainedObjects.ChangeFinder {
  private final Storing storing;
  private final Loader loader;
  private final LongSet compared = new LongSet();

  public ReachableChanges(Storing storing, Loader loader) {
    this.storing = storing;
    this.loader = loader;
  }

  @Override
  public List<Object> changedFrom(List<Object> objects) {
    LongList ids = new LongList();
    Set<Object> withoutId = Collections.newSetFromMap(new IdentityHashMap<>());

    List<Object> kept = new ArrayList<>();
    Deque<Object> stack = new ArrayDeque<>(objects);
    while (!stack.isEmpty()) {
      Object object = stack.pop();
      long id = storing.registry().find(object);
      boolean isStored = id != 0 && !storing.registry().isClaimed(id);
      if (isStored && compared.add(id)) {
        ids.add(id);
        for (Object sharer : storing.registry().getAll(id)) {
          pushParts(sharer, stack, kept);
        }
      } else if (!isStored && withoutId.add(object)) {
        pushParts(object, stack, kept);
      }
    }
    new Survey(storing, loader).of(ids.toArray()).forEach(change -> kept.add(change.instance()));
    return kept;
  }

  /** An object whose parts cannot be read now, as another thread is changing it, is kept. */
  private void pushParts(Object object, Deque<Object> stack, List<Object> kept) {
    try {
      for (Object part : storing.dictionary().partsInMemory(object)) {
        if (part != null && !Values.isValue(part)) {
          stack.push(part);
        }
      }
    } catch (RuntimeException e) {
      kept.add(object);
    }
  }
}
