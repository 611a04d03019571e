package dev.heapstone.persistence.internal.segments;

import dev.heapstone.persistence.Lazy;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A tree's leaves that are in memory, and the rule for unloading them. Readers share it. */
public final class Residents {
  final int keepLoaded;
  final long idleMs;

  /** The stored ones, least recently used first. The value holds a leaf that is never unloaded. */
  private final Map<Lazy<Segment>, @Nullable Segment> stored = new LinkedHashMap<>(4, 0.75f, true);

  private final Set<Lazy<Segment>> unstored = new LinkedHashSet<>();

  /** With the highest number for both limits, leaves stay loaded even when the heap is full. */
  public Residents(int keepLoaded, long idleMs) {
    this.keepLoaded = keepLoaded;
    this.idleMs = idleMs;
  }

  synchronized void created(Lazy<Segment> leaf) {
    unstored.add(leaf);
  }

  synchronized void dropped(Lazy<Segment> leaf) {
    unstored.remove(leaf);
    stored.remove(leaf);
    // A reload can bring it back.
    if (leaf.isStored()) {
      leaf.clear();
    }
  }

  synchronized void droppedAll() {
    stored.keySet().forEach(leaf -> leaf.clear());
    unstored.clear();
    stored.clear();
  }

  /** For a stored leaf. */
  synchronized void used(Lazy<Segment> leaf) {
    enter(leaf);
    unload();
  }

  synchronized void committed(Pin pin) {
    for (Iterator<Lazy<Segment>> all = unstored.iterator(); all.hasNext(); ) {
      Lazy<Segment> leaf = all.next();
      if (pin.isStored(leaf)) {
        all.remove();
        enter(leaf);
      }
    }
    unload();
  }

  private void enter(Lazy<Segment> leaf) {
    boolean stays = keepLoaded == Integer.MAX_VALUE && idleMs == Long.MAX_VALUE;
    stored.put(leaf, stays ? leaf.peek() : null);
  }

  private void unload() {
    long now = System.currentTimeMillis();
    for (Iterator<Lazy<Segment>> all = stored.keySet().iterator(); all.hasNext(); ) {
      Lazy<Segment> eldest = all.next();
      if (stored.size() <= keepLoaded && now - eldest.lastTouched() < idleMs) {
        return;
      }
      eldest.clear();
      all.remove();
    }
  }
}
