package dev.heapstone.persistence.internal.lazy;

import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.LazyReferenceManager;
import dev.heapstone.persistence.internal.lazy.LazyReference.Link;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongPredicate;

/** One storage's references that are stored and loaded, and so can be cleared. Held weakly. */
public final class LoadedLazies {
  private static final Set<LoadedLazies> RUNNING = ConcurrentHashMap.newKeySet();

  private static final double USUAL_QUOTA = 0.8;

  /** Of the usable heap. The rest is room to compare the retained objects in. */
  private static final double SHARE_FOR_RETAINING = 0.85;

  private record Candidate(Lazy<?> lazy, long touched) {}

  public final RetainedObjects retained = new RetainedObjects();

  private final Queue<WeakReference<Link>> links = new ConcurrentLinkedQueue<>();
  private final Set<Object> pinned =
      Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>(0)));
  private final HeapPressure pressure;
  private final ReentrantLock cleaning = new ReentrantLock();

  /**
   * @param isInMemory whether the storage's object with an id is in memory
   */
  public LoadedLazies(LongPredicate isInMemory) {
    pressure = new HeapPressure(isInMemory);
  }

  public static void cleanUpAll(Lazy.Checker rule) {
    for (LoadedLazies lazies : RUNNING) {
      lazies.pressure.forgetAnswer();
      lazies.cleanUp(rule, lazies.isUnderPressure(rule));
    }
  }

  void open() {
    RUNNING.add(this);
  }

  void close() {
    RUNNING.remove(this);
    pinned.clear();
    retained.close();
  }

  /** Keeps a changed collection in memory, even if what holds it is cleared. */
  public void pin(Object collection) {
    pinned.add(collection);
  }

  public void unpin(Object collection) {
    pinned.remove(collection);
  }

  void add(Link link) {
    links.add(new WeakReference<>(link));
  }

  /** Applies the rule in effect. */
  public void cleanUp() {
    Lazy.Checker rule = LazyReferenceManager.get().checker();
    cleanUp(rule, isUnderPressure(rule));
  }

  /** For threads that load or store: they can fill the heap between two background checks. */
  public void relievePressure() {
    Lazy.Checker rule = LazyReferenceManager.get().checker();
    if (isUnderPressure(rule)) {
      cleanUp(rule, true);
    }
  }

  /**
   * Whether to free memory now. What a large write retains must go even under a rule without a
   * quota.
   */
  private boolean isUnderPressure(Lazy.Checker rule) {
    double quota = rule.memoryQuota();
    if (retained.isLarge()) {
      return pressure.isAbove(
          Math.min(
              quota > 0 ? quota : USUAL_QUOTA, SHARE_FOR_RETAINING * LiveHeap.JVM.usableShare()));
    }
    return quota > 0 && pressure.isAbove(quota);
  }

  public void loaded(HeapGrowth growth) {
    retained.grew(growth.bytes);
    pressure.grew(growth);
  }

  void committed(HeapGrowth growth) {
    loaded(growth);
    try {
      relievePressure();
    } finally {
      retained.storedOrReloaded();
    }
  }

  /**
   * Clears all references for a call that has run out of heap, or returns false if that is of no
   * use.
   */
  public boolean makeRoom() {
    double quota = LazyReferenceManager.get().checker().memoryQuota();
    if (Heap.usedShare() < (quota > 0 ? quota : USUAL_QUOTA) / 2) {
      return false;
    }
    for (WeakReference<Link> reference : links) {
      Link link = reference.get();
      if (link != null && quota > 0) {
        link.lazy.clear();
      }
    }
    retained.releaseUnchanged();
    return retained.isActive() || (quota > 0 && !links.isEmpty());
  }

  private void cleanUp(Lazy.Checker rule, boolean underPressure) {
    long now = System.currentTimeMillis();
    List<Candidate> candidates = new ArrayList<>();
    LowMemory.checkStack();
    cleaning.lock();
    try {
      for (Iterator<WeakReference<Link>> all = links.iterator(); all.hasNext(); ) {
        Link link = all.next().get();
        if (link != null && now - link.lazy.lastTouched() >= rule.timeoutMs()) {
          link.lazy.clear();
        }
        if (link == null || !link.lazy.staysListed(link)) {
          all.remove();
        } else if (underPressure && rule.memoryQuota() > 0) {
          candidates.add(new Candidate(link.lazy, link.lazy.lastTouched()));
        }
      }
    } finally {
      cleaning.unlock();
    }
    if (underPressure) {
      candidates.sort(Comparator.comparingLong(Candidate::touched));
      for (Candidate candidate : candidates.subList(0, candidates.size() / 2)) {
        candidate.lazy().clear();
      }
      retained.releaseIfLarge();
    }
  }
}
