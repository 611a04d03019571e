package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CacheWriter;
import javax.cache.integration.CacheWriterException;
import org.jspecify.annotations.Nullable;

/** The system behind a cache: its loader and its writer, if it has them. */
final class Source<K, V> {
  private final @Nullable CacheLoader<K, V> loader;
  private final @Nullable CacheWriter<K, V> writer;
  final boolean readsThrough;

  @SuppressWarnings("unchecked") // a writer only takes keys and values
  Source(CompleteConfiguration<K, V> configuration) {
    Factory<CacheLoader<K, V>> loaders = configuration.getCacheLoaderFactory();
    Factory<CacheWriter<? super K, ? super V>> writers = configuration.getCacheWriterFactory();
    loader = loaders == null ? null : loaders.create();
    writer =
        writers == null || !configuration.isWriteThrough()
            ? null
            : (CacheWriter<K, V>) writers.create();
    readsThrough = loader != null && configuration.isReadThrough();
  }

  @Nullable V readThrough(K key) {
    return loader == null || !readsThrough
        ? null
        : Source.<@Nullable V>loading(() -> loader.load(key));
  }

  Map<K, @Nullable V> loadAll(List<K> keys) {
    return loader == null || keys.isEmpty()
        ? Map.of()
        : loading(() -> requireNonNullElse(loader.loadAll(keys), Map.of()));
  }

  private static <T extends @Nullable Object> T loading(Supplier<T> code) {
    return Plumbing.call(code, CacheLoaderException.class, CacheLoaderException::new);
  }

  void write(K key, V value) {
    writing(to -> to.write(new Pair<>(key, value)));
  }

  void delete(K key) {
    writing(to -> to.delete(key));
  }

  /** Passes on the keys that the writer has taken, even if it then fails. */
  void writeAll(List<K> keys, Function<K, V> values, Consumer<List<K>> taken) {
    Collection<Cache.Entry<? extends K, ? extends V>> left = new LinkedHashSet<>();
    if (writer != null) {
      keys.forEach(key -> left.add(new Pair<>(key, values.apply(key))));
    }
    inBulk(
        keys,
        to -> to.writeAll(left),
        key -> left.contains(new Pair<>(key, values.apply(key))),
        taken);
  }

  void deleteAll(List<K> keys, Consumer<List<K>> taken) {
    Set<K> left = new LinkedHashSet<>(keys);
    inBulk(keys, to -> to.deleteAll(left), left::contains, taken);
  }

  private void inBulk(
      List<K> keys,
      Consumer<CacheWriter<K, V>> call,
      Predicate<K> isLeft,
      Consumer<List<K>> taken) {
    try {
      writing(call);
    } catch (CacheWriterException e) {
      taken.accept(keys.stream().filter(isLeft.negate()).toList());
      throw e;
    }
    taken.accept(keys);
  }

  private void writing(Consumer<CacheWriter<K, V>> call) {
    if (writer != null) {
      Plumbing.call(
          () -> {
            call.accept(writer);
            return true;
          },
          CacheWriterException.class,
          CacheWriterException::new);
    }
  }

  void close() {
    Plumbing.close(loader);
    Plumbing.close(writer);
  }
}
