package dev.heapstone.persistence.internal.registry;

import static java.util.Objects.requireNonNull;

import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Objects that application code has made during a load, such as the inner lists of a deep copy. The
 * record of their owner does not refer to them, so whoever stores one must store the owner too.
 */
public final class LooseParts {
  /** Gives each part a number, and holds it weakly. */
  private final Registry parts = new Registry(0);

  /** The same for the owners. */
  private final Registry owners = new Registry(0);

  /** By the number of a part or of an owner, the owner. Its parts share one reference. */
  private final Map<Long, WeakReference<Object>> ownerByNumber = new HashMap<>();

  private long count;
  private int sweepAt = 1024;
  private volatile boolean used;

  /** Returns whether the part is new. */
  public synchronized boolean add(Object part, Object owner) {
    if (parts.find(part) != 0) {
      return false;
    }
    if (ownerByNumber.size() >= sweepAt) {
      ownerByNumber
          .keySet()
          .removeIf(number -> parts.get(number) == null && owners.get(number) == null);
      sweepAt = 2 * ownerByNumber.size() + 1024;
    }
    used = true;
    WeakReference<Object> reference = ownerByNumber.get(owners.find(owner));
    if (reference == null) {
      reference = new WeakReference<>(owner);
      enter(owner, owners, reference);
    }
    enter(part, parts, reference);
    return true;
  }

  private void enter(Object object, Registry numbers, WeakReference<Object> owner) {
    ownerByNumber.put(++count, owner);
    numbers.register(count, object);
  }

  /** Takes back an {@link #add}. */
  public synchronized void remove(Object part) {
    parts.separate(parts.find(part), part);
  }

  /** An object is about to be filled anew, and so loses the parts that it has. */
  public synchronized void detachFrom(Object owner) {
    long number = used ? owners.find(owner) : 0;
    if (number != 0) {
      requireNonNull(ownerByNumber.get(number)).clear();
      owners.separate(number, owner);
    }
  }

  public boolean isOwner(Object object) {
    return used && owners.find(object) != 0;
  }

  /** A part's owner, which may have been collected; null if the object is no part. */
  public @Nullable WeakReference<Object> ownerOf(Object object) {
    if (!used) {
      return null;
    }
    synchronized (this) {
      return ownerByNumber.get(parts.find(object));
    }
  }
}
