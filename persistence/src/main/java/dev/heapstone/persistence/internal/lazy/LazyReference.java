package dev.heapstone.persistence.internal.lazy;

import dev.heapstone.persistence.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * The one implementation of {@link Lazy}.
 *
 * <p>It has a link for each storage that has committed it, newest first. It is cleared only while
 * at most one of them is running: a referent loaded again from one would be unknown to the other,
 * and changes to it would be lost there.
 */
public final class LazyReference<T extends @Nullable Object> implements Lazy<T> {
  /** Guards changes of state. Not the instance's monitor, which the application can take. */
  private static final Object LOCK = new Object();

  /** Where one storage keeps the referent. */
  static final class Link {
    final LazyReference<?> lazy;
    final LazyOwner owner;

    /** 0 for a null referent. */
    volatile long id;

    volatile @Nullable Link next;

    /** Whether the owner's {@link LoadedLazies} lists this. */
    boolean listed;

    Link(LazyReference<?> lazy, LazyOwner owner, long id, @Nullable Link next) {
      this.lazy = lazy;
      this.owner = owner;
      this.id = id;
      this.next = next;
    }
  }

  private volatile @Nullable Object referent;
  private volatile @Nullable Link links;
  private volatile long lastTouched = System.currentTimeMillis();

  public LazyReference(T referent) {
    this.referent = referent;
  }

  /** A reference as it is loaded: stored and cleared. */
  public LazyReference(LazyOwner owner, long id) {
    links = new Link(this, owner, id, null);
  }

  /** A loaded reference whose own record has its value, or null. That stays through a clear. */
  public static LazyReference<Object> withValueInside(LazyOwner owner, @Nullable Object value) {
    LazyReference<Object> lazy = new LazyReference<>(owner, 0);
    lazy.referent = value;
    return lazy;
  }

  @Override
  @SuppressWarnings({"unchecked", "NullAway"}) // null only where T includes it
  public T get() {
    long now = System.currentTimeMillis();
    if (now != lastTouched) {
      lastTouched = now;
    }
    Object present = referent;
    Link link = present == null ? activeLink() : null;
    if (link == null || link.id == 0) {
      return (T) present;
    }
    Object loaded = link.owner.load(link.id);
    if (loaded != null && !link.owner.isLoading()) {
      hold(loaded, link);
    }
    return (T) loaded;
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable T peek() {
    return (T) referent;
  }

  /** Someone who has kept the referent past a {@link #clear} lets go of it now. */
  public void dropped(Object former) {
    Link link = activeLink();
    LoadedLazies lazies = link == null ? null : link.owner.loadedLazies();
    if (lazies != null) {
      lazies.retained.unloaded(former);
    }
  }

  @Override
  public @Nullable T clear() {
    Link active;
    T before;
    synchronized (LOCK) {
      active = activeLink();
      if (active == null) {
        throw new IllegalStateException(
            "This Lazy is not stored yet, so clearing it would lose its referent. Store it first.");
      }
      before = peek();
      if (firstOpen(active.next) == null) {
        LoadedLazies lazies = active.owner.loadedLazies();
        if (before != null && lazies != null) {
          lazies.retained.unloaded(before);
        }
        for (Link link = links; link != null; link = link.next) {
          if (link != active) {
            link.owner.forsake();
          }
        }
        active.next = null;
        links = active;
        referent = active.id == 0 ? referent : null;
      }
    }
    active.owner.letGo();
    return before;
  }

  /** See {@link LazyOwner#loadColumns}. Null if {@link #get} has nothing to load, or must do it. */
  public @Nullable Object @Nullable [][] loadColumns(String omitted) {
    Link link = isLoaded() ? null : activeLink();
    return link == null || link.owner.isLoading() ? null : link.owner.loadColumns(link.id, omitted);
  }

  @Override
  public boolean isStored() {
    return links != null;
  }

  @Override
  public boolean isLoaded() {
    Link link = links;
    return link == null || link.id == 0 || referent != null;
  }

  @Override
  public long lastTouched() {
    return lastTouched;
  }

  /** The referent's id in a storage (0 for null), or -1 if this is not stored there. */
  public long idIn(LazyOwner owner) {
    for (Link link = links; link != null; link = link.next) {
      if (link.owner == owner) {
        return link.id;
      }
    }
    return -1;
  }

  /** The referent's id in the storage that has stored or loaded this last, or -1. */
  public long lastId() {
    Link link = links;
    return link == null ? -1 : link.id;
  }

  /** Makes this the reference that a storage has loaded. */
  public void reset(LazyOwner owner, long id) {
    synchronized (LOCK) {
      for (Link link = links; link != null; link = link.next) {
        link.owner.forsake();
      }
      links = new Link(this, owner, id, null);
      referent = null;
    }
  }

  /** Makes a reference that was loaded, and never asked, a new one. */
  public void leaveStorage(@Nullable Object loaded) {
    synchronized (LOCK) {
      referent = loaded;
      links = null;
    }
  }

  /** A commit has stored this with a referent. */
  public void stored(LazyOwner owner, long id, @Nullable Object storedReferent) {
    synchronized (LOCK) {
      for (Link link = links; link != null; link = link.next) {
        if (link.owner == owner) {
          if (link.id != id) {
            // This commit's record of the reference may have been overtaken.
            owner.holdFor(this, link.id);
            owner.holdFor(this, id);
            link.id = id;
          }
          return;
        }
      }
      Link link = new Link(this, owner, id, links);
      if (storedReferent != null) {
        hold(storedReferent, link);
      }
      // Only now, so that the call can be repeated if the heap has run out.
      links = link;
      dropLinksToCollectedStorages(link);
    }
  }

  private static void dropLinksToCollectedStorages(Link newest) {
    Link kept = newest;
    for (Link link = newest.next; link != null; link = link.next) {
      if (link.owner.storage() == null) {
        kept.next = link.next;
      } else {
        kept = link;
      }
    }
  }

  private void hold(Object loaded, Link link) {
    synchronized (LOCK) {
      referent = loaded;
      LoadedLazies lazies = link.listed ? null : link.owner.loadedLazies();
      if (lazies != null) {
        lazies.add(link);
        link.listed = true;
      }
    }
  }

  /** Returns whether the link must stay on its owner's list. */
  boolean staysListed(Link link) {
    synchronized (LOCK) {
      link.listed = referent != null;
      return link.listed;
    }
  }

  /** The link to a running storage, else the newest. */
  private @Nullable Link activeLink() {
    Link newest = links;
    Link open = firstOpen(newest);
    return open != null ? open : newest;
  }

  private static @Nullable Link firstOpen(@Nullable Link link) {
    while (link != null && !link.owner.isOpen()) {
      link = link.next;
    }
    return link;
  }

  @Override
  public String toString() {
    return isLoaded() ? "Lazy[loaded]" : "Lazy[not loaded]";
  }
}
