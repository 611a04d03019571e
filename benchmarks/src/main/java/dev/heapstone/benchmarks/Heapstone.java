package dev.heapstone.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

final class Heapstone implements Database {
  final EmbeddedStorageManager storage;

  Heapstone(@Nullable Object root, Path folder, boolean relaxed, int channels) {
    storage =
        EmbeddedStorage.start(
            root,
            Storage.ConfigurationBuilder()
                .setStorageFileProvider(Storage.FileProvider(folder))
                .setDurability(relaxed ? Durability.RELAXED : Durability.FULL)
                .setChannelCountProvider(Storage.ChannelCountProvider(channels)));
  }

  @Override
  public Object root() {
    return requireNonNull(storage.root());
  }

  @Override
  public void store(Object changed) {
    storage.store(changed);
  }

  @Override
  public Object lazy(Object referent) {
    return Lazy.Reference(referent);
  }

  @Override
  public Object get(Object lazy) {
    return requireNonNull(((Lazy<?>) lazy).get());
  }

  @Override
  public void clear(Object lazy) {
    ((Lazy<?>) lazy).clear();
  }

  @Override
  public void close() {
    storage.shutdown();
  }
}
