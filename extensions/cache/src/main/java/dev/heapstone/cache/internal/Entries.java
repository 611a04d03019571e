package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import dev.heapstone.cache.CacheConfiguration;
import dev.heapstone.cache.internal.shelf.Entry;
import dev.heapstone.cache.internal.shelf.Shelf;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.graph.Copier;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageManager;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * A cache's content: nodes in Caffeine, which evicts and expires them, and for a persistent cache
 * their entries on a shelf.
 *
 * <p>A key changes only under its lock, first on the shelf and then in memory. What Caffeine drops
 * leaves the shelf with the next commit, which spares each put into a full cache a second sync. But
 * no key is called absent while a restart could bring it back.
 */
final class Entries<K, V> {
  /** A longer life is stored once the stored one falls short by one part in this many. */
  private static final int LAG = 8;

  /** A node with its value, as the application may have that. */
  record Found<K, V>(Node<K, V> node, V value) {}

  final KeyLocks<K> locks = new KeyLocks<>();
  final Copies<K, V> copies;

  /** Those that no listener has been told of yet. */
  final Map<K, Node<K, V>> expired = new ConcurrentHashMap<>();

  private final InstantSource clock;
  private final Statistics statistics;
  private final @Nullable Shelf<K> shelf;
  private final Cache<K, Node<K, V>> memory;

  /** Keys that may be on the shelf, and not in memory. */
  private final Queue<K> dropped = new ConcurrentLinkedQueue<>();

  Entries(CacheConfiguration<K, V> configuration, InstantSource clock, Statistics statistics) {
    this.clock = clock;
    this.statistics = statistics;
    StorageManager storage = configuration.getStorageManager();
    shelf =
        storage == null ? null : new Shelf<>(storage, requireNonNull(configuration.getCacheName()));
    copies =
        new Copies<>(
            configuration.getKeyType(),
            configuration.getValueType(),
            configuration.isStoreByValue(),
            shelf == null ? new Copier(List.of()) : shelf.copier());
    Caffeine<K, Node<K, V>> builder =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
            .expireAfter(
                Expiry.<K, Node<K, V>>writing(
                    (key, node) -> Duration.ofMillis(node.expiry() - clock.millis())))
            .evictionListener(this::onDrop);
    memory =
        (configuration.getMaximumSize() == Long.MAX_VALUE
                ? builder
                : builder.maximumSize(configuration.getMaximumSize()))
            .build();
  }

  /** Takes in what the shelf has. */
  void load() {
    if (shelf != null) {
      shelf
          .read(this::storedKey)
          .forEach(
              (key, entry) -> {
                if (isLive(entry)) {
                  memory.put(key, new Node<>(key, null, Node.expiryOf(entry), entry));
                } else {
                  dropped.add(key);
                }
              });
    }
  }

  private K storedKey(Object key) {
    if (!copies.keyType().isInstance(key)) {
      throw new CacheException(
          "it has a key of the type "
              + key.getClass().getTypeName()
              + ", which is no "
              + copies.keyType().getTypeName()
              + ".");
    }
    return copies.keyType().cast(copies.byValue() ? key : copies.copy(key));
  }

  private boolean isLive(@Nullable Entry entry) {
    return entry != null && Node.expiryOf(entry) > clock.millis();
  }

  /** Caffeine holds its locks here. */
  private void onDrop(@Nullable K key, @Nullable Node<K, V> node, RemovalCause cause) {
    if (cause == RemovalCause.EXPIRED) {
      expired.put(requireNonNull(key), requireNonNull(node));
    } else {
      statistics.countEviction();
    }
    if (shelf != null) {
      dropped.add(requireNonNull(key));
    }
  }

  /** Makes the copies, and so throws for what cannot be kept. It changes nothing. */
  Node<K, V> node(K key, V value, long expiry) {
    if (shelf == null && !copies.byValue()) {
      return new Node<>(key, value, expiry, null);
    }
    K keyCopy = copies.copyKey(key);
    V copy = copies.copy(value);
    if (shelf == null || !copies.lasts(keyCopy)) {
      return copies.byValue()
          ? new Node<>(keyCopy, copy, expiry, null)
          : new Node<>(key, value, expiry, null);
    }
    Entry entry = new Entry(keyCopy, Lazy.Reference(copy), Node.instant(expiry));
    return copies.byValue()
        ? new Node<>(keyCopy, null, expiry, entry)
        : new Node<>(key, value, expiry, entry);
  }

  @Nullable Node<K, V> find(K key) {
    Node<K, V> node = memory.getIfPresent(key);
    if (node != null || shelf == null || !isLive(shelf.get(key))) {
      return node;
    }
    return locks.with(
        key,
        () -> {
          Node<K, V> arrived = memory.getIfPresent(key);
          if (arrived == null) {
            write(Collections.singletonMap(key, null));
          }
          return arrived;
        });
  }

  /** Removes an entry whose value no longer loads. */
  @Nullable Found<K, V> fetch(K key) {
    Node<K, V> node = find(key);
    if (node == null) {
      return null;
    }
    V value = valueOf(node);
    if (value != null && (copies.byValue() || node.value() != null)) {
      return new Found<>(node, value);
    }
    // By reference, all callers must get one instance.
    replace(
        node,
        value == null ? null : new Node<>(node.key(), value, node.expiry(), node.stored()),
        value == null);
    return fetch(key);
  }

  /** Null if it is stored, and no longer loads. */
  @Nullable V valueOf(Node<K, V> node) {
    if (node.value() != null) {
      return copies.pass(node.value());
    }
    try {
      Object stored = requireNonNull(node.stored()).value().get();
      return stored == null ? null : copies.copy(copies.valueType().cast(stored));
    } catch (PersistenceException | ClassCastException e) {
      Plumbing.log()
          .warn("A cached value no longer loads, and counts as absent: {}", e.getMessage());
      return null;
    } catch (StorageException e) {
      throw new CacheException(e.getMessage(), e);
    }
  }

  /**
   * Gives an entry another expiry. A slightly later one is not stored yet, so that most reads write
   * nothing.
   */
  void touch(Node<K, V> node, long expiry) {
    Node<K, V> touched = new Node<>(node.key(), node.value(), expiry, node.stored());
    boolean isDue = touched.lag() < 0 || touched.lag() > Math.max(0, expiry - clock.millis()) / LAG;
    replace(node, isDue ? touched.settled() : touched, isDue);
  }

  /** Does nothing if another thread was first. */
  @SuppressWarnings("ReferenceEquality")
  private void replace(Node<K, V> node, @Nullable Node<K, V> next, boolean onShelf) {
    locks.with(
        node.key(),
        () -> {
          if (quietly(node.key()) == node) {
            if (next == null || onShelf) {
              write(Collections.singletonMap(node.key(), next));
            } else {
              memory.put(node.key(), next);
            }
          }
          return true;
        });
  }

  private @Nullable Node<K, V> quietly(K key) {
    return memory.policy().getIfPresentQuietly(key);
  }

  /**
   * Sets each key's node, or null for none, in one commit. The caller holds their locks. After a
   * failure they are absent, as the old values are out of date.
   */
  void write(Map<K, @Nullable Node<K, V>> nodes) {
    try {
      if (shelf != null) {
        shelve(shelf, nodes);
      }
    } catch (RuntimeException e) {
      memory.invalidateAll(nodes.keySet());
      dropped.addAll(nodes.keySet());
      throw e;
    }
    nodes.forEach(
        (key, node) -> {
          if (node == null) {
            memory.invalidate(key);
          } else {
            memory.put(node.key(), node);
            if (node.value() != null && node.stored() != null) {
              node.stored().value().clear();
            }
          }
        });
  }

  private void shelve(Shelf<K> shelf, Map<K, @Nullable Node<K, V>> nodes) {
    Map<K, @Nullable Entry> changes = new LinkedHashMap<>();
    nodes.forEach(
        (key, node) ->
            changes.put(node == null ? key : node.key(), node == null ? null : node.stored()));
    if (changes.entrySet().stream()
        .allMatch(change -> change.getValue() == null && shelf.get(change.getKey()) == null)) {
      return;
    }
    List<K> locked = new ArrayList<>();
    List<K> again = new ArrayList<>();
    try {
      for (K key; locked.size() < KeyLocks.BATCH && (key = dropped.poll()) != null; ) {
        (locks.tryLock(key) ? locked : again).add(key);
      }
      locked.stream()
          .filter(key -> quietly(key) == null)
          .forEach(key -> changes.putIfAbsent(key, null));
      shelf.write(changes);
    } catch (RuntimeException e) {
      again.addAll(locked);
      throw e;
    } finally {
      locked.forEach(locks::unlock);
      dropped.addAll(again);
    }
  }

  /** Those in memory, and those that are still to leave the shelf. */
  Set<K> keys() {
    Set<K> keys = new HashSet<>(memory.asMap().keySet());
    if (shelf != null) {
      keys.addAll(shelf.keys());
    }
    return keys;
  }

  /** Brings the shelf up to memory. */
  void flush() {
    if (shelf != null && shelf.isWritable()) {
      locks.inBatches(
          shelf.keys().stream().filter(this::isBehind).toList(),
          keys -> {
            Map<K, @Nullable Node<K, V>> nodes = new HashMap<>();
            for (K key : keys) {
              Node<K, V> node = quietly(key);
              nodes.put(key, node == null ? null : node.settled());
            }
            write(nodes);
          });
    }
  }

  private boolean isBehind(K key) {
    Node<K, V> node = quietly(key);
    return node == null || node.lag() != 0;
  }

  void close() {
    if (shelf != null) {
      shelf.close();
    }
    memory.invalidateAll();
  }
}
