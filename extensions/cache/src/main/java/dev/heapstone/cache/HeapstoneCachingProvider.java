package dev.heapstone.cache;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.heapstone.cache.internal.Manager;
import dev.heapstone.storage.StorageManager;
import java.net.URI;
import java.time.InstantSource;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.cache.CacheManager;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/** The provider that {@code Caching.getCachingProvider()} finds. Safe for any number of threads. */
public class HeapstoneCachingProvider implements CachingProvider {
  private record Scope(URI uri, ClassLoader loader) {}

  private final Map<Scope, Manager> managers = new ConcurrentHashMap<>();
  private final InstantSource clock;

  /** Gives each new manager its storage, or null. */
  private final Supplier<@Nullable StorageManager> storages;

  /** One with no managers yet. */
  public HeapstoneCachingProvider() {
    this(InstantSource.system(), () -> null);
  }

  HeapstoneCachingProvider(InstantSource clock, Supplier<@Nullable StorageManager> storages) {
    this.clock = clock;
    this.storages = storages;
  }

  /**
   * A new manager whose caches all live in a storage, under their own names. That serves frameworks
   * which create caches by themselves. Close it before the storage.
   */
  public static CacheManager cacheManager(StorageManager storage) {
    return new HeapstoneCachingProvider(InstantSource.system(), () -> storage)
        .getCacheManager(storage.configuration().fileProvider().baseDirectory().toUri(), null);
  }

  @Override
  public CacheManager getCacheManager(
      @Nullable URI uri, @Nullable ClassLoader loader, @Nullable Properties properties) {
    return managers.computeIfAbsent(
        scope(uri, loader),
        scope ->
            new Manager(
                this,
                scope.uri,
                scope.loader,
                requireNonNullElseGet(properties, Properties::new),
                storages.get(),
                clock,
                closed -> managers.remove(scope, closed)));
  }

  private Scope scope(@Nullable URI uri, @Nullable ClassLoader loader) {
    return new Scope(
        requireNonNullElse(uri, getDefaultURI()),
        requireNonNullElse(loader, getDefaultClassLoader()));
  }

  @Override
  public CacheManager getCacheManager(@Nullable URI uri, @Nullable ClassLoader loader) {
    return getCacheManager(uri, loader, null);
  }

  @Override
  public CacheManager getCacheManager() {
    return getCacheManager(null, null);
  }

  @Override
  public ClassLoader getDefaultClassLoader() {
    return getClass().getClassLoader();
  }

  @Override
  public URI getDefaultURI() {
    return URI.create("heapstone");
  }

  @Override
  public Properties getDefaultProperties() {
    return new Properties();
  }

  @Override
  public void close() {
    managers.values().forEach(Manager::close);
  }

  @Override
  public void close(@Nullable ClassLoader loader) {
    managers.keySet().forEach(scope -> close(scope.uri, loader));
  }

  @Override
  public void close(@Nullable URI uri, @Nullable ClassLoader loader) {
    Manager manager = managers.get(scope(uri, loader));
    if (manager != null) {
      manager.close();
    }
  }

  @Override
  public boolean isSupported(OptionalFeature feature) {
    return feature == OptionalFeature.STORE_BY_REFERENCE;
  }
}
