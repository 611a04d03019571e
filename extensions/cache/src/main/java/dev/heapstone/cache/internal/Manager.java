package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNull;

import dev.heapstone.cache.CacheConfiguration;
import dev.heapstone.cache.internal.shelf.Shelf;
import dev.heapstone.storage.StorageManager;
import java.net.URI;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/** Creates caches, and knows them by name until they are closed. */
public final class Manager implements CacheManager {
  private final CachingProvider provider;
  private final URI uri;
  private final ClassLoader loader;
  private final Properties properties;
  private final @Nullable StorageManager storage;
  private final InstantSource clock;
  private final Consumer<Manager> onClose;
  private final Map<String, JCache<?, ?>> caches = new ConcurrentHashMap<>();

  /** Held to create, destroy and close. */
  private final ReentrantLock lock = new ReentrantLock();

  private volatile boolean closed;

  /** With a storage, caches that name no other live in that. */
  public Manager(
      CachingProvider provider,
      URI uri,
      ClassLoader loader,
      Properties properties,
      @Nullable StorageManager storage,
      InstantSource clock,
      Consumer<Manager> onClose) {
    this.provider = provider;
    this.uri = uri;
    this.loader = loader;
    this.properties = properties;
    this.storage = storage;
    this.clock = clock;
    this.onClose = onClose;
  }

  @Override
  public CachingProvider getCachingProvider() {
    return provider;
  }

  @Override
  public URI getURI() {
    return uri;
  }

  @Override
  public ClassLoader getClassLoader() {
    return loader;
  }

  @Override
  public Properties getProperties() {
    return properties;
  }

  @Override
  public <K, V, C extends Configuration<K, V>> Cache<K, V> createCache(String name, C given) {
    lock.lock();
    try {
      if (find(name) != null) {
        throw new CacheException("There is a cache named " + name + " already.");
      }
      CacheConfiguration<K, V> configuration =
          CacheConfiguration.Builder(requireNonNull(given, "configuration")).build();
      if (storage != null && configuration.getStorageManager() == null) {
        configuration = CacheConfiguration.Builder(configuration).storeIn(name, storage).build();
      }
      JCache<K, V> cache = new JCache<>(this, name, configuration, clock);
      caches.put(name, cache);
      return cache;
    } finally {
      lock.unlock();
    }
  }

  private @Nullable JCache<?, ?> find(String name) {
    checkOpen();
    return caches.get(requireNonNull(name, "name"));
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException("The cache manager " + uri + " is closed.");
    }
  }

  @Override
  public <K, V> @Nullable Cache<K, V> getCache(String name, Class<K> keyType, Class<V> valueType) {
    JCache<?, ?> cache = find(name);
    List<Class<?>> wanted = List.of(keyType, valueType);
    if (cache != null && !cache.types().equals(wanted)) {
      throw new ClassCastException(
          "The cache " + name + " has the types " + cache.types() + ", not " + wanted + ".");
    }
    return getCache(name);
  }

  @Override
  @SuppressWarnings("unchecked") // JCache leaves this to the caller
  public <K, V> @Nullable Cache<K, V> getCache(String name) {
    return (Cache<K, V>) find(name);
  }

  @Override
  public Iterable<String> getCacheNames() {
    checkOpen();
    return Collections.unmodifiableSet(new TreeSet<>(caches.keySet()));
  }

  /** With a storage, it also removes a cache that is not open. */
  @Override
  public void destroyCache(String name) {
    lock.lock();
    try {
      JCache<?, ?> cache = find(name);
      if (cache != null) {
        cache.destroy();
      } else if (storage != null) {
        Shelf.destroy(storage, name);
      }
    } finally {
      lock.unlock();
    }
  }

  void forget(JCache<?, ?> cache) {
    caches.remove(cache.getName(), cache);
  }

  @Override
  public void enableManagement(String name, boolean enabled) {
    JCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.monitoring.showConfiguration(enabled);
    }
  }

  @Override
  public void enableStatistics(String name, boolean enabled) {
    JCache<?, ?> cache = find(name);
    if (cache != null) {
      cache.monitoring.showStatistics(enabled);
    }
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      onClose.accept(this);
      caches.values().forEach(JCache::close);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Plumbing.unwrap(this, type);
  }
}
