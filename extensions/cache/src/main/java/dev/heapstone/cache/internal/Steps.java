package dev.heapstone.cache.internal;

import dev.heapstone.cache.CacheConfiguration;
import dev.heapstone.cache.internal.Entries.Found;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * The steps of which JCache's operations are made, each with its expiry, statistics and events. A
 * change needs its key's lock.
 */
final class Steps<K, V> {
  /**
   * A put, or a removal if it has no value. {@code after} is null too for what expires as it is
   * created.
   */
  record Change<K, V>(
      K key, @Nullable Node<K, V> before, @Nullable V value, @Nullable Node<K, V> after) {}

  private final Cache<K, V> cache;
  final Statistics statistics = new Statistics();
  final Listeners<K, V> listeners = new Listeners<>();
  final Lifetimes lifetimes;
  final Source<K, V> source;
  final Entries<K, V> entries;

  Steps(Cache<K, V> cache, CacheConfiguration<K, V> configuration, InstantSource clock) {
    this.cache = cache;
    lifetimes = new Lifetimes(configuration.getExpiryPolicyFactory().create(), clock);
    source = new Source<>(configuration);
    entries = new Entries<>(configuration, clock, statistics);
  }

  /** Counts a hit or a miss. */
  @Nullable Found<K, V> look(K key) {
    long start = statistics.start();
    Found<K, V> found = entries.fetch(key);
    statistics.countGet(found != null, start);
    return found;
  }

  /** Counts as an access, too. */
  @Nullable V read(K key) {
    Found<K, V> found = look(key);
    return found == null ? null : access(found);
  }

  V access(Found<K, V> found) {
    long expiry = lifetimes.accessed(found.node().expiry());
    if (expiry != found.node().expiry()) {
      entries.touch(found.node(), expiry);
    }
    return found.value();
  }

  /** Only prepares it, and throws for what cannot be kept. */
  Change<K, V> putting(K key, V value) {
    entries.copies.check(key, value);
    Node<K, V> before = entries.find(key);
    long expiry = before == null ? lifetimes.created() : lifetimes.updated(before.expiry());
    return new Change<>(
        key,
        before,
        value,
        before == null && lifetimes.isOver(expiry) ? null : entries.node(key, value, expiry));
  }

  Change<K, V> removing(K key) {
    return new Change<>(key, entries.find(key), null, null);
  }

  void put(K key, V value) {
    long start = statistics.start();
    Change<K, V> change = putting(key, value);
    source.write(key, value);
    apply(List.of(change), start);
  }

  /** Returns whether it was there. */
  boolean remove(K key) {
    long start = statistics.start();
    source.delete(key);
    Change<K, V> change = removing(key);
    apply(List.of(change), start);
    return change.before != null;
  }

  /** Keeps what the loader has given, which is no put. */
  void keep(Map<K, V> loaded) {
    apply(
        loaded.entrySet().stream().map(each -> putting(each.getKey(), each.getValue())).toList(),
        0);
  }

  /** Loads those of some locked keys that are wanted. */
  Map<K, V> load(List<K> keys) {
    Map<K, @Nullable V> given = source.loadAll(keys);
    Map<K, V> loaded = new LinkedHashMap<>();
    for (K key : keys) {
      V value = given.get(key);
      if (value != null) {
        loaded.put(key, value);
      }
    }
    keep(loaded);
    return loaded;
  }

  /**
   * Makes changes as one commit.
   *
   * @param start from the statistics, or 0 to leave them alone
   */
  void apply(List<Change<K, V>> changes, long start) {
    Map<K, @Nullable Node<K, V>> nodes = new LinkedHashMap<>();
    List<Event<K, V>> events = new ArrayList<>();
    int puts = 0;
    int removals = 0;
    for (Change<K, V> change : changes) {
      nodes.put(change.key, change.after);
      if (change.after != null || change.before != null) {
        puts += change.after != null ? 1 : 0;
        removals += change.after == null ? 1 : 0;
        if (!listeners.isEmpty()) {
          events.add(eventOf(change));
        }
      }
    }
    entries.write(nodes);
    statistics.countPuts(puts, start);
    statistics.countRemovals(removals, start);
    // The write has made Caffeine give up an expired entry under the same key.
    nodes.keySet().forEach(this::tellExpired);
    listeners.tell(events);
  }

  private Event<K, V> eventOf(Change<K, V> change) {
    EventType type =
        change.after == null
            ? EventType.REMOVED
            : change.before == null ? EventType.CREATED : EventType.UPDATED;
    return new Event<>(
        cache,
        type,
        entries.copies.pass(change.key),
        change.after == null ? null : entries.valueOf(change.after),
        change.before == null ? null : entries.valueOf(change.before));
  }

  /**
   * Tells of the expired keys that are not in use. A thread that holds a key leaves that to others,
   * as a listener may wait for any.
   */
  void tellExpired() {
    if (entries.expired.isEmpty() || KeyLocks.areHeld()) {
      return;
    }
    for (K key : entries.expired.keySet()) {
      if (entries.locks.tryLock(key)) {
        try {
          tellExpired(key);
        } finally {
          entries.locks.unlock(key);
        }
      }
    }
  }

  /** A failure is only logged, as it has nothing to do with the call that comes by. */
  private void tellExpired(K key) {
    Node<K, V> node = entries.expired.remove(key);
    try {
      if (node != null && !listeners.isEmpty()) {
        listeners.tell(
            List.of(
                new Event<>(
                    cache,
                    EventType.EXPIRED,
                    entries.copies.pass(node.key()),
                    null,
                    entries.valueOf(node))));
      }
    } catch (CacheException e) {
      Plumbing.log().warn("An expiry could not be told", e);
    }
  }

  void close() {
    entries.close();
    source.close();
    listeners.close();
    Plumbing.close(lifetimes.policy());
  }
}
