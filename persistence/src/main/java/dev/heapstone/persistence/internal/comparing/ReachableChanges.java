package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.lazy.RetainedObjects;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.Vector;

/** Finds the changed entities among those in memory that some objects lead to. */
public final class ReachableChanges implements RetainedObjects.ChangeFinder {
  /** The heap is short, and a survey holds on to the blocks that it has read. */
  private static final int IDS_AT_ONCE = 4096;

  private final Storing storing;
  private final Loader loader;
  private final LongSet compared = new LongSet();

  public ReachableChanges(Storing storing, Loader loader) {
    this.storing = storing;
    this.loader = loader;
  }

  @Override
  public List<Object> changedFrom(List<Object> objects, boolean mayLock) {
    LongList ids = new LongList();
    Set<Object> withoutId = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Object> kept = new ArrayList<>();
    Deque<Object> stack = new ArrayDeque<>(objects);
    while (!stack.isEmpty()) {
      Object object = stack.pop();
      long id = storing.registry().find(object);
      boolean isStored = id != 0 && !storing.registry().isClaimed(id);
      if (!mayLock && mayTakeMonitor(object)) {
        kept.add(object);
      } else if (isStored && compared.add(id)) {
        ids.add(id);
        for (Object sharer : storing.registry().getAll(id)) {
          pushParts(sharer, stack, kept);
        }
      } else if (!isStored && withoutId.add(object)) {
        pushParts(object, stack, kept);
      }
      if (ids.size() == IDS_AT_ONCE || (stack.isEmpty() && ids.size() > 0)) {
        new Survey(storing, loader)
            .of(ids.toArray())
            .forEach(change -> kept.add(change.instance()));
        ids.truncate(0);
      }
    }
    return kept;
  }

  /** The application's handlers and serialization methods may do anything. */
  private boolean mayTakeMonitor(Object object) {
    try {
      TypeHandler handler = storing.dictionary().handlerOf(object);
      return handler.guardsParts()
          || handler.hidesContent()
          || XReflect.isOfAnyType(
              object.getClass(), Vector.class, Hashtable.class, StringBuffer.class);
    } catch (Refusal e) {
      return false;
    }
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
