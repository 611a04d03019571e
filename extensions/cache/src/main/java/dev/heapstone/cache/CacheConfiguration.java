package dev.heapstone.cache;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;
import org.jspecify.annotations.Nullable;

/**
 * JCache's configuration, with a bound on the size and a storage to live in. Pass it to {@code
 * createCache}.
 */
public final class CacheConfiguration<K, V> extends MutableConfiguration<K, V> {
  private static final long serialVersionUID = 1;

  private transient @Nullable StorageManager storageManager;

  /**
   * @serial null unless it is persistent
   */
  private @Nullable String cacheName;

  /**
   * @serial the most entries
   */
  private long maximumSize = Long.MAX_VALUE;

  private CacheConfiguration(CompleteConfiguration<K, V> original) {
    super(original);
    if (original instanceof CacheConfiguration<?, ?> own) {
      storageManager = own.storageManager;
      cacheName = own.cacheName;
      maximumSize = own.maximumSize;
    }
  }

  /** For a cache that is only in memory, unless its manager has a storage. */
  public static <K, V> Builder<K, V> Builder(Class<K> keyType, Class<V> valueType) {
    return Builder(new MutableConfiguration<K, V>().setTypes(keyType, valueType));
  }

  /**
   * For a cache that survives a restart.
   *
   * @param cacheName under which the storage keeps it
   */
  public static <K, V> Builder<K, V> Builder(
      Class<K> keyType, Class<V> valueType, String cacheName, StorageManager storageManager) {
    return Builder(keyType, valueType).storeIn(cacheName, storageManager);
  }

  /** Starts from a copy of any configuration. */
  public static <K, V> Builder<K, V> Builder(Configuration<K, V> original) {
    return new Builder<>(
        new CacheConfiguration<>(
            original instanceof CompleteConfiguration<K, V> complete
                ? complete
                : new MutableConfiguration<K, V>()
                    .setTypes(original.getKeyType(), original.getValueType())
                    .setStoreByValue(original.isStoreByValue())));
  }

  /** The storage that the cache lives in, or null. A serialized configuration loses it. */
  public @Nullable StorageManager getStorageManager() {
    return storageManager;
  }

  /** The cache's name in its storage, or null. */
  public @Nullable String getCacheName() {
    return cacheName;
  }

  /** The most entries that it keeps, or {@code Long.MAX_VALUE}. */
  public long getMaximumSize() {
    return maximumSize;
  }

  /** Gathers settings. Without any, a cache stores by value, and nothing expires or is evicted. */
  public static final class Builder<K, V> {
    private final CacheConfiguration<K, V> draft;

    private Builder(CacheConfiguration<K, V> draft) {
      this.draft = draft;
    }

    /** Makes the cache live in a storage, under a name. */
    public Builder<K, V> storeIn(String cacheName, StorageManager storageManager) {
      draft.cacheName = requireNonNull(cacheName, "cacheName");
      draft.storageManager = requireNonNull(storageManager, "storageManager");
      return this;
    }

    /**
     * Beyond this many entries, it evicts those least likely to be used. Throws if that is
     * negative.
     */
    public Builder<K, V> maximumSize(long entries) {
      if (entries < 0) {
        throw new IllegalArgumentException(
            "The maximum size cannot be negative, but is " + entries);
      }
      draft.maximumSize = entries;
      return this;
    }

    /** Says when entries expire. */
    public Builder<K, V> expiryPolicyFactory(Factory<? extends ExpiryPolicy> factory) {
      draft.setExpiryPolicyFactory(factory);
      return this;
    }

    /** Serves {@code loadAll}, and misses if the cache reads through. */
    public Builder<K, V> cacheLoaderFactory(Factory<? extends CacheLoader<K, V>> factory) {
      draft.setCacheLoaderFactory(factory);
      return this;
    }

    /** Hears of each change first, if the cache writes through. */
    public Builder<K, V> cacheWriterFactory(
        Factory<? extends CacheWriter<? super K, ? super V>> factory) {
      draft.setCacheWriterFactory(factory);
      return this;
    }

    /** Adds a listener. */
    public Builder<K, V> addListenerConfiguration(CacheEntryListenerConfiguration<K, V> listener) {
      draft.addCacheEntryListenerConfiguration(listener);
      return this;
    }

    /** A miss asks the loader. */
    public Builder<K, V> readThrough() {
      draft.setReadThrough(true);
      return this;
    }

    /** A change goes to the writer. */
    public Builder<K, V> writeThrough() {
      draft.setWriteThrough(true);
      return this;
    }

    /** Keys and values are copied on the way in and out. */
    public Builder<K, V> storeByValue() {
      draft.setStoreByValue(true);
      return this;
    }

    /** A get returns the very object that was put. A storage still keeps a copy. */
    public Builder<K, V> storeByReference() {
      draft.setStoreByValue(false);
      return this;
    }

    /** Counts hits, misses and so on, and shows them in JMX. */
    public Builder<K, V> enableStatistics() {
      draft.setStatisticsEnabled(true);
      return this;
    }

    /** Shows the configuration in JMX. */
    public Builder<K, V> enableManagement() {
      draft.setManagementEnabled(true);
      return this;
    }

    /** The configuration, which later calls of this builder leave alone. */
    public CacheConfiguration<K, V> build() {
      return new CacheConfiguration<>(draft);
    }
  }
}
