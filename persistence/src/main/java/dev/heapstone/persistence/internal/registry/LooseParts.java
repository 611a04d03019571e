package dev.heapstone.persistence.internal.registry;

import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Objects that application code has made during a load, such as the inner lists of a deep copy. The
 * record of their owner does not refer to them, so whoever stores one must store the owner too.
 */
public final class LooseParts {
  /** Gives each part a number, and holds it weakly. */
  private final Registry parts = new Registry(0);

  private final Map<Long, WeakReference<Object>> owners = new HashMap<>();
  private long count;
  private int sweepAt = 1024;
  private volatile boolean used;

  /** Returns whether the part is new. */
  public synchronized boolean add(Object part, Object owner) {
    if (parts.find(part) != 0) {
      return false;
    }
    if (owners.size() >= sweepAt) {
      owners.keySet().removeIf(number -> parts.get(number) == null);
      sweepAt = 2 * owners.size() + 1024;
    }
    parts.register(++count, part);
    owners.put(count, new WeakReference<>(owner));
    used = true;
    return true;
  }

  /** These owners are about to be filled anew, and so to lose their parts. */
  public void detachFrom(Predicate<Object> refilled) {
    List<WeakReference<Object>> all;
    synchronized (this) {
      all = List.copyOf(owners.values());
    }
    for (WeakReference<Object> reference : all) {
      Object owner = reference.get();
      if (owner != null && refilled.test(owner)) {
        reference.clear();
      }
    }
  }

  /** The owners that are in memory. */
  public synchronized Set<Object> owners() {
    Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
    owners.values().forEach(owner -> found.add(owner.get()));
    found.remove(null);
    return found;
  }

  /** A part's owner, which may have been collected; null if the object is no part. */
  public @Nullable WeakReference<Object> ownerOf(Object object) {
    if (!used) {
      return null;
    }
    synchronized (this) {
      return owners.get(parts.find(object));
    }
  }
}
