package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNull;

import dev.heapstone.cache.CacheConfiguration;
import dev.heapstone.cache.internal.Entries.Found;
import dev.heapstone.cache.internal.Steps.Change;
import dev.heapstone.cache.internal.shelf.Shelf;
import dev.heapstone.storage.StorageManager;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.EntryProcessorResult;
import org.jspecify.annotations.Nullable;

/** JCache's operations, each as {@link Steps} under its keys' locks. A hit takes no lock. */
public final class JCache<K, V> implements Cache<K, V> {
  private final Manager manager;
  private final String name;
  private final CacheConfiguration<K, V> configuration;
  private final Steps<K, V> steps;
  private final Entries<K, V> entries;
  final Monitoring monitoring;
  private final AtomicBoolean closed = new AtomicBoolean();

  JCache(
      Manager manager, String name, CacheConfiguration<K, V> configuration, InstantSource clock) {
    this.manager = manager;
    this.name = name;
    this.configuration = configuration;
    steps = new Steps<>(this, configuration, clock);
    entries = steps.entries;
    monitoring = new Monitoring(manager.getURI(), name, configuration, steps.statistics);
    try {
      load();
      configuration.getCacheEntryListenerConfigurations().forEach(steps.listeners::add);
    } catch (RuntimeException e) {
      steps.close();
      throw e;
    }
    monitoring.showStatistics(configuration.isStatisticsEnabled());
    monitoring.showConfiguration(configuration.isManagementEnabled());
  }

  /** That runs the hashCode of keys whose class may have changed. */
  private void load() {
    try {
      entries.load();
    } catch (RuntimeException e) {
      throw Shelf.cannotOpen(name, e);
    }
  }

  List<Class<?>> types() {
    return List.of(configuration.getKeyType(), configuration.getValueType());
  }

  /** Begins each operation. */
  private void enter(Object... arguments) {
    if (isClosed()) {
      throw new IllegalStateException("The cache " + name + " is closed.");
    }
    for (Object argument : arguments) {
      requireNonNull(argument, "A cache takes no null");
    }
    steps.tellExpired();
  }

  private List<K> enterAll(Set<? extends K> keys) {
    enter(keys);
    return List.copyOf(keys);
  }

  @Override
  public @Nullable V get(K key) {
    enter(key);
    V value = steps.read(key);
    return value != null || !steps.source.readsThrough
        ? value
        : entries.locks.<@Nullable V>with(key, () -> readThrough(key));
  }

  private @Nullable V readThrough(K key) {
    Found<K, V> meanwhile = entries.fetch(key);
    V value = meanwhile == null ? steps.source.readThrough(key) : meanwhile.value();
    if (meanwhile == null && value != null) {
      steps.keep(Map.of(key, value));
    }
    return value;
  }

  @Override
  public Map<K, V> getAll(Set<? extends K> keys) {
    Map<K, V> values = new HashMap<>();
    List<K> missed = new ArrayList<>();
    for (K key : enterAll(keys)) {
      if (values.computeIfAbsent(key, steps::read) == null && steps.source.readsThrough) {
        missed.add(key);
      }
    }
    entries.locks.inBatches(
        missed,
        batch -> {
          for (K key : batch) {
            Found<K, V> meanwhile = entries.fetch(key);
            if (meanwhile != null) {
              values.put(key, meanwhile.value());
            }
          }
          values.putAll(
              steps.load(batch.stream().filter(key -> !values.containsKey(key)).toList()));
        });
    return values;
  }

  @Override
  public boolean containsKey(K key) {
    enter(key);
    return entries.find(key) != null;
  }

  @Override
  public void loadAll(
      Set<? extends K> keys, boolean replaces, @Nullable CompletionListener listener) {
    List<K> all = enterAll(keys);
    Plumbing.BACKGROUND.execute(
        () -> {
          try {
            entries.locks.inBatches(
                all,
                batch ->
                    steps.load(
                        batch.stream().filter(key -> replaces || !containsKey(key)).toList()));
          } catch (RuntimeException e) {
            if (listener == null) {
              Plumbing.log().warn("The cache {} could not load all keys", name, e);
            } else {
              listener.onException(e);
            }
            return;
          }
          if (listener != null) {
            listener.onCompletion();
          }
        });
  }

  @Override
  public void put(K key, V value) {
    enter(key, value);
    entries.locks.with(key, () -> change(key, value));
  }

  /** Puts a value, or removes the key for null. */
  private boolean change(K key, @Nullable V value) {
    if (value == null) {
      steps.remove(key);
    } else {
      steps.put(key, value);
    }
    return true;
  }

  /** Returns the present value, and makes a change if that passes a test. */
  private @Nullable V exchange(K key, Predicate<@Nullable V> test, @Nullable V value) {
    return entries.locks.<@Nullable V>with(
        key,
        () -> {
          Found<K, V> found = steps.look(key);
          V present = found == null ? null : found.value();
          if (test.test(present)) {
            change(key, value);
          }
          return present;
        });
  }

  /** A value that differs counts as read. */
  private boolean compareAndSet(K key, V expected, @Nullable V value) {
    return entries.locks.with(
        key,
        () -> {
          Found<K, V> found = steps.look(key);
          if (found != null && !found.value().equals(expected)) {
            steps.access(found);
            return false;
          }
          return found != null && change(key, value);
        });
  }

  @Override
  public @Nullable V getAndPut(K key, V value) {
    enter(key, value);
    return exchange(key, present -> true, value);
  }

  @Override
  public boolean putIfAbsent(K key, V value) {
    enter(key, value);
    return exchange(key, Objects::isNull, value) == null;
  }

  @Override
  public void putAll(Map<? extends K, ? extends V> map) {
    enter(map);
    Map<K, V> all = new LinkedHashMap<>(map);
    all.forEach(entries.copies::check);
    entries.locks.inBatches(
        all.keySet(),
        batch -> {
          long start = steps.statistics.start();
          Map<K, Change<K, V>> changes = new HashMap<>();
          batch.forEach(key -> changes.put(key, steps.putting(key, requireNonNull(all.get(key)))));
          steps.source.writeAll(
              batch,
              all::get,
              taken -> steps.apply(taken.stream().map(changes::get).toList(), start));
        });
  }

  @Override
  public boolean remove(K key) {
    enter(key);
    return entries.locks.with(key, () -> steps.remove(key));
  }

  @Override
  public boolean remove(K key, V oldValue) {
    enter(key, oldValue);
    return compareAndSet(key, oldValue, null);
  }

  @Override
  public @Nullable V getAndRemove(K key) {
    enter(key);
    return exchange(key, present -> true, null);
  }

  @Override
  public boolean replace(K key, V oldValue, V newValue) {
    enter(key, oldValue, newValue);
    return compareAndSet(key, oldValue, newValue);
  }

  @Override
  public boolean replace(K key, V value) {
    return getAndReplace(key, value) != null;
  }

  @Override
  public @Nullable V getAndReplace(K key, V value) {
    enter(key, value);
    return exchange(key, Objects::nonNull, value);
  }

  @Override
  public void removeAll(Set<? extends K> keys) {
    entries.locks.inBatches(
        enterAll(keys),
        batch -> {
          long start = steps.statistics.start();
          steps.source.deleteAll(
              batch, taken -> steps.apply(taken.stream().map(steps::removing).toList(), start));
        });
  }

  @Override
  public void removeAll() {
    enter();
    removeAll(
        entries.keys().stream()
            .filter(this::containsKey)
            .map(entries.copies::pass)
            .collect(Collectors.toSet()));
  }

  @Override
  public void clear() {
    entries.locks.inBatches(
        enterAll(entries.keys()),
        batch -> {
          Map<K, @Nullable Node<K, V>> none = new HashMap<>();
          batch.forEach(key -> none.put(key, null));
          entries.write(none);
        });
  }

  @Override
  public <T> T invoke(K key, EntryProcessor<K, V, T> processor, Object... arguments) {
    enter(key, processor);
    return entries.locks.with(key, () -> new Invocation<>(steps, key).run(processor, arguments));
  }

  @Override
  public <T> Map<K, EntryProcessorResult<T>> invokeAll(
      Set<? extends K> keys, EntryProcessor<K, V, T> processor, Object... arguments) {
    enter(processor);
    Map<K, EntryProcessorResult<T>> results = new HashMap<>();
    for (K key : enterAll(keys)) {
      try {
        T result =
            Plumbing.call(
                () -> invoke(key, processor, arguments),
                EntryProcessorException.class,
                EntryProcessorException::new);
        if (result != null) {
          results.put(key, () -> result);
        }
      } catch (EntryProcessorException e) {
        results.put(
            key,
            () -> {
              throw e;
            });
      }
    }
    return results;
  }

  @Override
  public Iterator<Cache.Entry<K, V>> iterator() {
    enter();
    return new Cursor<>(this, steps);
  }

  @Override
  public void registerCacheEntryListener(CacheEntryListenerConfiguration<K, V> listener) {
    enter(listener);
    synchronized (configuration) {
      configuration.addCacheEntryListenerConfiguration(listener);
      steps.listeners.add(listener);
    }
  }

  @Override
  public void deregisterCacheEntryListener(CacheEntryListenerConfiguration<K, V> listener) {
    enter(listener);
    synchronized (configuration) {
      configuration.removeCacheEntryListenerConfiguration(listener);
      steps.listeners.remove(listener);
    }
  }

  /** A copy. */
  @Override
  public <C extends Configuration<K, V>> C getConfiguration(Class<C> type) {
    synchronized (configuration) {
      return Plumbing.unwrap(CacheConfiguration.Builder(configuration).build(), type);
    }
  }

  @Override
  public String getName() {
    return name;
  }

  @Override
  public CacheManager getCacheManager() {
    return manager;
  }

  void destroy() {
    close();
    StorageManager storage = configuration.getStorageManager();
    if (storage != null) {
      Shelf.destroy(storage, requireNonNull(configuration.getCacheName()));
    }
  }

  /** No entry depends on it: it only stores the latest expiries and evictions. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      try {
        entries.flush();
      } catch (CacheException e) {
        Plumbing.log()
            .warn("The cache {} could not store its latest expiries and evictions", name, e);
      } finally {
        monitoring.showStatistics(false);
        monitoring.showConfiguration(false);
        steps.close();
        manager.forget(this);
      }
    }
  }

  @Override
  public boolean isClosed() {
    return closed.get();
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Plumbing.unwrap(this, type);
  }
}
