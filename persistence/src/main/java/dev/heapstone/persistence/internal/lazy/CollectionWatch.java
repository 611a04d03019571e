package dev.heapstone.persistence.internal.lazy;

import java.lang.ref.WeakReference;

/** Notices that the JVM has collected garbage, without a thread or a listener. */
public final class CollectionWatch {
  /**
   * Made at the last call. An older one may have been promoted, and then outlives many collections.
   */
  private volatile WeakReference<Object> young = new WeakReference<>(new Object());

  /** Kept until it is collected. A concurrent cycle spares what was made after its start. */
  private volatile WeakReference<Object> old = young;

  /** Whether a collection has run since the last call. */
  public boolean collected() {
    boolean collected = young.refersTo(null) || old.refersTo(null);
    young = new WeakReference<>(new Object());
    if (collected) {
      old = young;
    }
    return collected;
  }
}
