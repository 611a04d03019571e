package dev.heapstone.cache.internal.shelf;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.internal.graph.Copier;
import dev.heapstone.persistence.internal.graph.ObjectGraph;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.embedded.internal.extension.Internals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * One cache's entries in a storage. Each has a place in a page, so a change writes the entry and
 * one short array, however large the cache is.
 *
 * <p>The caller keeps other threads off the keys that it changes. Threads that change one page both
 * store it, and the storage keeps the later state.
 */
public final class Shelf<K> {
  private record Place(Page page, int index) {
    @Nullable Entry entry() {
      return page.entries()[index];
    }

    void set(@Nullable Entry entry) {
      page.entries()[index] = entry;
    }
  }

  private final StorageManager storage;
  private final String name;
  private final ObjectGraph graph;
  private final Pages pages;
  private final Map<K, Place> places = new ConcurrentHashMap<>();
  private final Queue<Place> free = new ConcurrentLinkedQueue<>();
  private final ReentrantLock growing = new ReentrantLock();

  /** Shared by writes, so that none goes on when the shelf is opened again. */
  private final ReadWriteLock using = new ReentrantReadWriteLock();

  private boolean closed;

  /** Loads the keys, or begins the shelf. Each failure is a {@link CacheException}. */
  public Shelf(StorageManager storage, String name) {
    this.storage = storage;
    this.name = name;
    try {
      Internals.of(storage).store().checkWritable();
      graph = Internals.of(storage).graph();
      pages =
          (Pages)
              graph
                  .namedRoots()
                  .acquire(
                      rootName(name),
                      Pages::new,
                      part -> part instanceof Pages || part instanceof Entry[]);
    } catch (StorageException e) {
      throw failure("open", name, e);
    } catch (PersistenceException e) {
      throw cannotOpen(name, e);
    }
  }

  private static String rootName(String name) {
    return "cache:" + name;
  }

  public static CacheException cannotOpen(String name, RuntimeException cause) {
    return new CacheException(
        "Cannot open the cache "
            + name
            + ": "
            + cause.getMessage()
            + " To start afresh, call"
            + " HeapstoneCachingProvider.cacheManager(storage).destroyCache(name).",
        cause);
  }

  private static CacheException failure(String verb, String name, RuntimeException cause) {
    return new CacheException(
        "Cannot " + verb + " the cache " + name + ": " + cause.getMessage(), cause);
  }

  /** Copies as the storage does, with its handlers and constants. */
  public Copier copier() {
    return graph.copier();
  }

  /**
   * Call it once, before any change.
   *
   * @param keys gives the key that a stored one goes by
   */
  public Map<K, Entry> read(Function<Object, K> keys) {
    Map<K, Entry> entries = new HashMap<>();
    Set<K> doubled = new HashSet<>();
    List<Place> surplus = new ArrayList<>();
    for (Page page = pages.first; page != null; page = page.next()) {
      for (Place place : placesIn(page)) {
        Entry entry = place.entry();
        // A salvage or a mapping rule may have left a null.
        if (entry == null || entry.key() == null || entry.value() == null) {
          free.add(place);
          continue;
        }
        K key = keys.apply(entry.key());
        entries.put(key, entry);
        Place other = places.put(key, place);
        if (other != null) {
          doubled.add(key);
          surplus.add(other);
        }
      }
    }
    // Keys have become equal, as when their class loses a field. Neither value is known to be
    // right.
    for (K key : doubled) {
      entries.remove(key);
      surplus.add(requireNonNull(places.remove(key)));
    }
    Map<Place, @Nullable Entry> emptied = new HashMap<>();
    surplus.forEach(place -> emptied.put(place, null));
    commit(emptied);
    free.addAll(surplus);
    return entries;
  }

  private static List<Place> placesIn(Page page) {
    return IntStream.range(0, page.entries().length)
        .mapToObj(index -> new Place(page, index))
        .toList();
  }

  public Set<K> keys() {
    return Collections.unmodifiableSet(places.keySet());
  }

  public @Nullable Entry get(K key) {
    Place place = places.get(key);
    return place == null ? null : place.entry();
  }

  /** Commits each key's new entry, or null for none: all of them, or none. */
  public void write(Map<K, @Nullable Entry> changes) {
    Map<K, Place> taken = new HashMap<>();
    Map<Place, @Nullable Entry> contents = new LinkedHashMap<>();
    try {
      changes.forEach(
          (key, entry) -> {
            Place place = places.get(key);
            if (place == null && entry != null) {
              place = take(changes.size() - contents.size());
              taken.put(key, place);
            }
            if (place != null) {
              contents.put(place, entry);
            }
          });
      commit(contents);
    } catch (RuntimeException e) {
      free.addAll(taken.values());
      throw e;
    }
    places.putAll(taken);
    changes.forEach(
        (key, entry) -> {
          Place left = entry == null ? places.remove(key) : null;
          if (left != null) {
            free.add(left);
          }
        });
  }

  private Place take(int wanted) {
    Place place = free.poll();
    while (place == null) {
      grow(wanted);
      place = free.poll();
    }
    return place;
  }

  /** A page is used only once the stored root leads to it. */
  private void grow(int wanted) {
    growing.lock();
    try {
      if (free.isEmpty()) {
        addPages(wanted);
      }
    } finally {
      growing.unlock();
    }
  }

  private void addPages(int wanted) {
    Page before = pages.first;
    try {
      List<Place> added = new ArrayList<>();
      while (added.size() < wanted) {
        Page page = new Page(new Entry[Page.PLACES], pages.first);
        pages.first = page;
        added.addAll(placesIn(page));
      }
      inOneCommit(storer -> storer.store(pages));
      free.addAll(added);
    } catch (RuntimeException e) {
      pages.first = before;
      throw e;
    }
  }

  private void commit(Map<Place, @Nullable Entry> contents) {
    if (contents.isEmpty()) {
      return;
    }
    Map<Place, @Nullable Entry> before = new HashMap<>();
    try {
      inOneCommit(
          storer -> {
            // First, so that an entry which is refused never fails another thread's store of the
            // page.
            contents.values().stream().filter(Objects::nonNull).forEach(storer::store);
            contents.forEach(
                (place, entry) -> {
                  before.put(place, place.entry());
                  place.set(entry);
                });
            contents.keySet().stream()
                .map(place -> (Object) place.page.entries())
                .distinct()
                .forEach(storer::store);
          });
    } catch (RuntimeException e) {
      before.forEach(Place::set);
      throw e;
    }
  }

  private void inOneCommit(Consumer<Storer> content) {
    Storer storer = graph.createStorer(false);
    using.readLock().lock();
    try {
      if (closed) {
        throw new IllegalStateException("The cache " + name + " is closed.");
      } else if (Internals.of(storage).graph() != graph) {
        throw new StorageException(
            "The storage was restarted with other content. Close the cache, and create it again.");
      }
      content.accept(storer);
      storer.commit();
    } catch (PersistenceException | StorageException e) {
      throw failure("store", name, e);
    } finally {
      using.readLock().unlock();
      storer.clear();
    }
  }

  public boolean isWritable() {
    return storage.isRunning();
  }

  /** It can then be opened again. */
  public void close() {
    using.writeLock().lock();
    try {
      closed = true;
      graph.namedRoots().release(rootName(name));
    } finally {
      using.writeLock().unlock();
    }
  }

  /** Removes a shelf without loading it. */
  public static void destroy(StorageManager storage, String name) {
    try {
      Internals.of(storage).graph().namedRoots().remove(rootName(name));
    } catch (PersistenceException | StorageException e) {
      throw failure("destroy", name, e);
    }
  }
}
