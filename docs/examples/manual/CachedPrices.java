package manual;

import dev.heapstone.cache.CacheConfiguration;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.math.BigDecimal;
import java.nio.file.Path;
import javax.cache.Cache;
import javax.cache.Caching;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;

/** A cache that survives a restart. */
public final class CachedPrices {
  private CachedPrices() {}

  public static void main(String[] arguments) {
    try (var storage = EmbeddedStorage.start(Path.of("prices"));
        var caches = Caching.getCachingProvider().getCacheManager()) {
      Cache<String, BigDecimal> prices =
          caches.createCache(
              "prices",
              CacheConfiguration.Builder(String.class, BigDecimal.class, "prices", storage)
                  .expiryPolicyFactory(CreatedExpiryPolicy.factoryOf(Duration.ONE_HOUR))
                  .maximumSize(10_000)
                  .build());

      if (!prices.containsKey("Emma")) {
        System.out.println("Asking the supplier"); // only once an hour, however often this runs
        prices.put("Emma", new BigDecimal("8.50"));
      }
      System.out.println(prices.get("Emma"));
    }
  }
}
