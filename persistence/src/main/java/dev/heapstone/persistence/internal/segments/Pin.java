package dev.heapstone.persistence.internal.segments;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.lazy.LoadedLazies;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keeps a stored collection in memory from a change to the commit of that. It may itself lie in a
 * segment, or behind a {@code Lazy}.
 *
 * <p>A storer may commit on one thread while another edits, so the monitor guards the counts.
 */
final class Pin {
  /** A storage that has the collection, as it was after so many edits. */
  private static final class Home {
    final LazyOwner storage;
    final Object collection;
    int edits;
    boolean isEmpty;
    boolean pins;

    /** Whether it was last loaded or reloaded, and not committed. */
    boolean isRestored;

    Home(LazyOwner storage, Object collection, int edits) {
      this.storage = storage;
      this.collection = collection;
      this.edits = edits;
    }

    void pin(boolean wanted) {
      LoadedLazies lazies = wanted == pins ? null : storage.loadedLazies();
      if (lazies != null && wanted) {
        lazies.pin(collection);
      } else if (lazies != null) {
        lazies.unpin(collection);
      }
      pins = wanted;
    }
  }

  private volatile List<Home> homes = List.of();
  private int edits;

  synchronized int edits() {
    return edits;
  }

  synchronized void edited() {
    edits++;
    for (Home home : homes) {
      home.pin(home.storage.isOpen());
    }
  }

  /** Only an empty collection can be as it is stored after edits, as each makes a new segment. */
  synchronized void emptied() {
    for (Home home : homes) {
      home.pin(home.pins && !home.isEmpty);
    }
  }

  /** A commit has stored the collection as it was after so many edits. */
  synchronized void stored(Object collection, LazyOwner storage, int after, boolean isEmpty) {
    Home home = homeIn(storage, collection, after);
    if (after - home.edits >= 0) {
      home.edits = after;
      home.isEmpty = isEmpty;
      home.isRestored = false;
      home.pin(after != edits);
    } else if (home.isRestored) {
      // A late commit may have stored what the reload has undone, so memory differs from it now.
      home.isEmpty = false;
      home.pin(true);
    }
  }

  /** The collection is as a storage has it. */
  synchronized void restored(Object collection, LazyOwner storage, boolean isEmpty) {
    stored(collection, storage, edits, isEmpty);
    homeIn(storage, collection, edits).isRestored = true;
  }

  private Home homeIn(LazyOwner storage, Object collection, int after) {
    Home home =
        homes.stream()
            .filter(its -> its.storage == storage)
            .findFirst()
            .orElseGet(() -> new Home(storage, collection, after));
    homes =
        Stream.concat(
                homes.stream().filter(other -> other != home && other.storage.isOpen()),
                Stream.of(home))
            .toList();
    return home;
  }

  /** Whether each running storage that has the collection has a segment. */
  boolean isStored(Lazy<Segment> segment) {
    for (Home home : homes) {
      if (home.storage.isOpen() && ((LazyReference<Segment>) segment).idIn(home.storage) < 0) {
        return false;
      }
    }
    return segment.isStored();
  }

  void leaveStorage() {
    homes = List.of();
  }
}
