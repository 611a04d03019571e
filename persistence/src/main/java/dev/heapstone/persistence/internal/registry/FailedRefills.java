package dev.heapstone.persistence.internal.registry;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The entities whose objects a reload or an import has failed to fill with their stored state. Such
 * an object may be half filled, so it must not be stored until it has been filled again.
 */
public final class FailedRefills {
  /** One attempt. It is made beforehand, as the failure may be that the heap is full. */
  public static final class Attempt {
    private final Set<Long> ids;
    private @Nullable Attempt earlier;

    /** Takes the set over. */
    public Attempt(Set<Long> ids) {
      this.ids = ids;
    }
  }

  private volatile @Nullable Attempt latest;

  public synchronized void failed(Attempt attempt) {
    attempt.earlier = latest;
    latest = attempt;
  }

  public synchronized void succeeded(Attempt attempt) {
    for (Attempt failed = latest; failed != null; failed = failed.earlier) {
      failed.ids.removeAll(attempt.ids);
    }
    dropEmptyAttempts();
  }

  private void dropEmptyAttempts() {
    for (Attempt failed = latest; failed != null && failed.ids.isEmpty(); failed = failed.earlier) {
      latest = failed.earlier;
    }
  }

  public boolean isEmpty() {
    return latest == null;
  }

  /** A load has built a new object for an entity, as the half-filled one has left memory. */
  public synchronized void replaced(long id) {
    for (Attempt failed = latest; failed != null; failed = failed.earlier) {
      failed.ids.remove(id);
    }
    dropEmptyAttempts();
  }

  public synchronized void clear() {
    latest = null;
  }

  public boolean contains(long id) {
    return latest != null && search(id);
  }

  private synchronized boolean search(long id) {
    for (Attempt failed = latest; failed != null; failed = failed.earlier) {
      if (failed.ids.contains(id)) {
        return true;
      }
    }
    return false;
  }
}
