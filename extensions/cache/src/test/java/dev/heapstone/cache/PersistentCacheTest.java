package dev.heapstone.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import dev.heapstone.persistence.ClassLoaderProvider;
import dev.heapstone.persistence.PersistenceChange;
import dev.heapstone.storage.StorageTypeStatistics;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.salvage.Salvage;
import java.lang.management.ManagementFactory;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PersistentCacheTest extends CacheTestBase {
  static final class Basket {
    final List<String> items = new ArrayList<>();
  }

  private Cache<Object, Object> cache() {
    return cache(UnaryOperator.identity());
  }

  private Cache<Object, Object> cache(
      UnaryOperator<CacheConfiguration.Builder<Object, Object>> settings) {
    return manager.createCache(
        "any",
        settings
            .apply(CacheConfiguration.Builder(Object.class, Object.class, "c", storage))
            .build());
  }

  private long stored(String type) {
    return storage.createTypeStatistics().stream()
        .filter(each -> each.typeName().endsWith(type))
        .mapToLong(StorageTypeStatistics::entityCount)
        .sum();
  }

  @Test
  void aPutWritesItsEntryAndLeavesTheRootAlone() {
    List<String> root = storage.ensureRoot(() -> new ArrayList<>(List.of("stored")));
    root.add("not stored");
    Cache<Object, Object> cache = cache(CacheConfiguration.Builder::storeByReference);
    cache.putAll(
        IntStream.range(0, 50_000).boxed().collect(Collectors.toMap(i -> i, i -> "v" + i)));
    cache.put("root", root);
    for (Runnable change :
        List.<Runnable>of(
            () -> cache.put(7, "new"), () -> cache.remove(8), () -> cache.put(-1, "added"))) {
      long before = committed();
      change.run();
      assertThat(committed() - before).isBetween(1L, 200L);
    }
    assertThat(storage.unstoredChanges())
        .extracting(PersistenceChange::object)
        .containsExactly(root);
    crash();
    assertThat(storage.<List<String>>root()).containsExactly("stored");
    assertThat(content(cache()))
        .hasSize(50_001)
        .containsEntry(7, "new")
        .containsEntry("root", root)
        .doesNotContainKey(8);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theStorageHasEachValueAsItWasPut(boolean byValue) {
    UnaryOperator<CacheConfiguration.Builder<Object, Object>> mode =
        builder -> byValue ? builder : builder.storeByReference();
    Cache<Object, Object> cache = cache(mode);
    Basket basket = new Basket();
    cache.put(1, basket);
    basket.items.add("tea");
    cache.put(1, basket);
    basket.items.add("never put");
    assertThat(cache.get(1) == basket).isEqualTo(!byValue);
    restart();
    cache = cache(mode);
    ((Basket) cache.get(1)).items.add("never put");
    assertThat(cache.get(1) == cache.get(1)).isEqualTo(!byValue);
    assertThat(storage.storeChanges()).isZero();
    restart();
    assertThat(((Basket) cache(mode).get(1)).items).containsExactly("tea");
  }

  @Test
  void timeRunsOnWhileTheApplicationIsDown() {
    UnaryOperator<CacheConfiguration.Builder<Object, Object>> expiring =
        builder -> builder.expiryPolicyFactory(CreatedExpiryPolicy.factoryOf(Duration.TEN_MINUTES));
    Cache<Object, Object> cache = cache(expiring);
    cache.put("early", 1);
    now = now.plusSeconds(300);
    cache.put("late", 2);
    crash();
    now = now.plusSeconds(599);
    cache = cache(expiring);
    assertThat(content(cache)).containsOnlyKeys("late");
    now = now.plusSeconds(1);
    assertThat(cache.get("late")).isNull();
    restart();
    assertThat(stored("shelf.Entry")).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void readsProlongAnEntryAndSeldomWrite(boolean crashes) {
    UnaryOperator<CacheConfiguration.Builder<Object, Object>> sliding =
        builder ->
            builder.expiryPolicyFactory(
                AccessedExpiryPolicy.factoryOf(new Duration(TimeUnit.SECONDS, 800)));
    Cache<Object, Object> cache = cache(sliding);
    cache.put(1, "a");
    int writes = 0;
    for (int second = 0; second < 1050; second++) {
      now = now.plusSeconds(1);
      long before = committed();
      assertThat(cache.get(1)).isEqualTo("a");
      writes += committed() > before ? 1 : 0;
    }
    assertThat(writes).isEqualTo(10);
    if (crashes) {
      crash();
    } else {
      restart();
    }
    cache = cache(sliding);
    now = now.plusSeconds(crashes ? 700 : 799);
    assertThat(cache.containsKey(1)).isTrue();
    now = now.plusSeconds(crashes ? 100 : 1);
    assertThat(cache.containsKey(1)).isFalse();
  }

  @Test
  void anExpiryIsToldWithItsValueBeforeTheNextCreation() {
    List<String> heard = new ArrayList<>();
    class Listener
        implements CacheEntryExpiredListener<Object, Object>,
            CacheEntryCreatedListener<Object, Object> {
      @Override
      public void onCreated(Iterable<CacheEntryEvent<?, ?>> events) {
        onExpired(events);
      }

      @Override
      public void onExpired(Iterable<CacheEntryEvent<?, ?>> events) {
        events.forEach(event -> heard.add(event.getEventType() + " " + event.getValue()));
      }
    }
    Cache<Object, Object> cache =
        cache(
            builder ->
                builder
                    .expiryPolicyFactory(CreatedExpiryPolicy.factoryOf(Duration.ONE_MINUTE))
                    .addListenerConfiguration(
                        new MutableCacheEntryListenerConfiguration<>(
                            Listener::new, null, true, true)));
    cache.put(1, "a");
    now = now.plusSeconds(60);
    cache.put(1, "b");
    assertThat(heard).containsExactly("CREATED a", "EXPIRED a", "CREATED b");
  }

  @Test
  void anExpiryListenerCanUseTheCacheAndHoldsOnlyItsKey() {
    List<Object> heard = new ArrayList<>();
    CacheEntryExpiredListener<Object, Object> listener =
        events ->
            events.forEach(
                event -> {
                  assertThat(manager.getCache("any").remove(event.getKey())).isFalse();
                  heard.add(event.getKey());
                });
    Cache<Object, Object> cache =
        cache(
            builder ->
                builder
                    .expiryPolicyFactory(CreatedExpiryPolicy.factoryOf(Duration.ONE_MINUTE))
                    .addListenerConfiguration(
                        new MutableCacheEntryListenerConfiguration<>(
                            () -> listener, null, true, true)));
    cache.putAll(IntStream.range(0, 5000).boxed().collect(Collectors.toMap(i -> i, i -> i)));
    cache.invoke(
        "other",
        (entry, arguments) -> {
          now = now.plusSeconds(600);
          cache.put("another", 1);
          entry.setValue(1);
          return null;
        });
    assertThat(heard).isEmpty();
    // Caffeine gives entries up a batch at a time.
    IntStream.range(0, 100).forEach(i -> cache.get("other"));
    assertThat(heard).hasSize(5000);
  }

  record HashedKey(Object id, int hash) {
    HashedKey(Object id) {
      this(id, id.hashCode());
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof HashedKey key && id.equals(key.id);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  @Test
  void aKeyThatKeepsAnEnumsHashStaysInMemory() {
    Map<Object, Object> lasting = Map.of(new HashedKey("text"), 1, List.of(DayOfWeek.MONDAY), 2);
    Cache<Object, Object> cache = cache();
    cache.putAll(lasting);
    cache.put(new HashedKey(List.of("text", DayOfWeek.MONDAY)), 3);
    assertThat(content(cache)).hasSize(3);
    restart();
    assertThat(content(cache())).isEqualTo(lasting);
  }

  @Test
  void anOpenCacheIsNeitherDestroyedNorImportedIntoNorAnUnstoredChange() {
    storage.ensureRoot(() -> "root");
    Cache<Object, Object> cache = cache();
    cache.put(1, "old");
    storage.exportCsv(folder.resolve("tables"));
    cache.remove(1);
    assertThatThrownBy(() -> manager.destroyCache("c")).hasMessageContaining("open already");
    assertThatThrownBy(() -> storage.importCsv(folder.resolve("tables")))
        .hasMessageContaining("a cache that is open");
    var puts =
        CompletableFuture.runAsync(
            () -> IntStream.range(0, 3000).forEach(i -> cache.put(i % 50 + 2, i)));
    while (!puts.isDone()) {
      assertThat(storage.unstoredChanges()).isEmpty();
    }
    restart();
    assertThat(content(cache())).hasSize(50).doesNotContainKey(1);
  }

  @Test
  void aBoundedCacheBoundsItsStorageAndCountsEvictions() throws Exception {
    Cache<Object, Object> cache = cache(builder -> builder.maximumSize(100).enableStatistics());
    IntStream.range(0, 3000).forEach(i -> cache.put(i, "v" + i));
    assertThat(
            ManagementFactory.getPlatformMBeanServer()
                .getAttribute(
                    new ObjectName(
                        "javax.cache:type=CacheStatistics,CacheManager=heapstone,Cache=any"),
                    "CacheEvictions"))
        .isEqualTo(2900L);
    restart();
    assertThat(stored("shelf.Entry")).isEqualTo(100);
    assertThat(stored("shelf.Page")).isEqualTo(4);
    assertThat(content(cache(builder -> builder.maximumSize(10)))).hasSize(10);
  }

  /** After a crash, a key has its last value or none, and none if it was last seen to be absent. */
  @ParameterizedTest
  @ValueSource(ints = {5, 1000})
  void noOldValueEverComesBack(int size) {
    Random random = new Random(size);
    Map<Object, Object> model = new HashMap<>();
    for (int round = 0; round < 60; round++) {
      Cache<Object, Object> cache = cache(builder -> builder.maximumSize(size));
      Map<Object, Object> found = content(cache);
      assertThat(model).containsAllEntriesOf(found);
      assertThat(found).hasSizeBetween(size == 5 ? Math.min(1, model.size()) : model.size(), size);
      model.keySet().retainAll(found.keySet());
      for (int step = 0; step < 40; step++) {
        int key = random.nextInt(size == 5 ? 9 : 90);
        String value = round + ":" + step;
        switch (random.nextInt(6)) {
          case 0 -> {
            cache.remove(key);
            model.remove(key);
          }
          case 1 -> model.compute(key, (same, old) -> cache.replace(key, value) ? value : null);
          case 2 -> {
            cache.putAll(Map.of(key, value, key + 1, value));
            model.putAll(Map.of(key, value, key + 1, value));
          }
          case 3 -> model.compute(key, (same, old) -> cache.containsKey(key) ? old : null);
          default -> {
            cache.put(key, value);
            model.put(key, value);
          }
        }
      }
      if (round % 20 == 10) {
        cache.clear();
        model.clear();
      }
      crash();
    }
  }

  @Test
  void threadsLoseNoUpdate() {
    Cache<Object, Object> cache = cache();
    CompletableFuture.allOf(
            IntStream.range(0, 6)
                .mapToObj(
                    thread ->
                        CompletableFuture.runAsync(
                            () -> {
                              for (int i = 0; i < 500; i++) {
                                cache.invoke(
                                    i % 5,
                                    (entry, arguments) -> {
                                      entry.setValue(
                                          entry.exists() ? (Integer) entry.getValue() + 1 : 1);
                                      return null;
                                    });
                                cache.putAll(Map.of(thread + ":" + i, i, "shared", i));
                                cache.removeAll(Set.of(thread + ":" + (i - i % 2 - 1), "shared"));
                              }
                            },
                            work -> new Thread(work).start()))
                .toArray(CompletableFuture<?>[]::new))
        .join();
    Map<Object, Object> before = content(cache);
    crash();
    assertThat(content(cache()))
        .isEqualTo(before)
        .hasSize(5 + 6 * 251)
        .containsEntry(0, 600)
        .containsEntry(4, 600);
  }

  @Test
  void whatCannotBeKeptIsRefusedAndChangesNothing() {
    Cache<Object, Object> cache = cache();
    cache.put(1, "kept");
    assertThatThrownBy(() -> cache.put(1, List.of(new Thread())))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("java.lang.Thread");
    assertThatThrownBy(() -> cache.put(new byte[1], "v"))
        .hasMessageContaining("A byte[] cannot be a key");
    assertThat(content(cache)).isEqualTo(Map.of(1, "kept"));
    assertThatThrownBy(() -> manager.createCache("c", new MutableConfiguration<>()))
        .hasMessageContaining("open already");
    storage.shutdown();
    assertThatThrownBy(() -> cache.put(1, "lost"))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining("shut down");
    storage.start();
    assertThat(cache.get(1)).isNull();
    cache.put(2, "goes on");
    crash();
    assertThat(content(cache())).isEqualTo(Map.of(2, "goes on"));
  }

  @Test
  void aValueThatNoLongerLoadsIsAMissAndAKeyOfAnotherTypeAnError() {
    cache().putAll(Map.of(1, new Basket(), 2, "text", 3, 3));
    setUp =
        foundation ->
            foundation.setClassLoaderProvider(
                ClassLoaderProvider.New(without(Basket.class.getName())));
    restart();
    assertThatThrownBy(
            () ->
                manager.createCache(
                    "c",
                    new MutableConfiguration<String, String>()
                        .setTypes(String.class, String.class)))
        .hasMessageContaining("java.lang.Integer, which is no java.lang.String");
    assertThat(
            content(
                manager.createCache(
                    "c",
                    new MutableConfiguration<Integer, String>()
                        .setTypes(Integer.class, String.class))))
        .isEqualTo(Map.of(2, "text"));
  }

  private static ClassLoader without(String prefix) {
    return new ClassLoader(PersistentCacheTest.class.getClassLoader()) {
      @Override
      protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (name.startsWith(prefix)) {
          throw new ClassNotFoundException(name);
        }
        return super.loadClass(name, resolve);
      }
    };
  }

  @Test
  void aStorageStartsWithoutTheCachesClassesAndCanDestroyIt() {
    storage.ensureRoot(() -> "root");
    cache().put(1, "a");
    setUp =
        foundation ->
            foundation.setClassLoaderProvider(
                ClassLoaderProvider.New(without("dev.heapstone.cache")));
    restart();
    assertThat(storage.<String>root()).isEqualTo("root");
    assertThatThrownBy(this::cache).hasMessageStartingWith("Cannot open the cache c");
    assertThat(stored("shelf.Entry")).isEqualTo(1);
    manager.destroyCache("c");
    restart();
    assertThat(stored("shelf.Entry")).isZero();
  }

  @Test
  void backupsAndExportsHaveTheCaches() {
    storage.ensureRoot(() -> "root");
    cache().put(1, "a");
    storage.issueFullBackup(folder.resolve("backup"));
    storage.exportCsv(folder.resolve("tables"));
    try (var restored = EmbeddedStorage.start(folder.resolve("restored"))) {
      restored.importCsv(folder.resolve("tables"));
    }
    Salvage.run(
        new RealDisk(),
        folder.resolve("backup"),
        folder.resolve("salvaged"),
        loss -> fail(loss.message()),
        Progress.NONE);
    for (String name : List.of("backup", "restored", "salvaged")) {
      try (var copy = EmbeddedStorage.start(folder.resolve(name));
          var caches = HeapstoneCachingProvider.cacheManager(copy)) {
        copy.issueFullGarbageCollection();
        assertThat(copy.<String>root()).isEqualTo("root");
        assertThat(content(caches.createCache("c", new MutableConfiguration<>())))
            .isEqualTo(Map.of(1, "a"));
      }
    }
  }
}
