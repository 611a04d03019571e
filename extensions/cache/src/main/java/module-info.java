/** A JCache provider whose caches can live in a storage. */
@SuppressWarnings({
  "requires-automatic",
  "requires-transitive-automatic"
}) // JCache's jar is no module
module dev.heapstone.cache {
  requires transitive cache.api;
  requires transitive dev.heapstone.storage.embedded;
  requires com.github.benmanes.caffeine;
  requires java.management;
  requires org.slf4j;
  requires static org.jspecify;

  exports dev.heapstone.cache;

  opens dev.heapstone.cache.internal.shelf to
      dev.heapstone.base;

  provides javax.cache.spi.CachingProvider with
      dev.heapstone.cache.HeapstoneCachingProvider;
}
