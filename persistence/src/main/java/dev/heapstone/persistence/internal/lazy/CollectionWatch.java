package dev.heapstone.persistence.internal.lazy;

import java.lang.ref.WeakReference;

/** Notices that the JVM has collected garbage, without a thread or a listener. */
public final class CollectionWatch {
  private volatile WeakReference<Object> canary = new WeakReference<>(new Object());

  /** Whether a collection has run since the last call. */
  public boolean collected() {
    boolean collected = canary.refersTo(null);
    // A canary that survives one collection may be promoted, and then outlive many.
    canary = new WeakReference<>(new Object());
    return collected;
  }
}
