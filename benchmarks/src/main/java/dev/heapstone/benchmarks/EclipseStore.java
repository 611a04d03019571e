package dev.heapstone.benchmarks;

import java.nio.file.Path;
import org.eclipse.serializer.collections.lazy.LazyArrayList;
import org.eclipse.serializer.collections.lazy.LazyHashMap;
import org.eclipse.serializer.persistence.binary.jdk17.types.BinaryHandlersJDK17;
import org.eclipse.serializer.reference.Lazy;
import org.eclipse.store.storage.embedded.types.EmbeddedStorage;
import org.eclipse.store.storage.embedded.types.EmbeddedStorageManager;
import org.jspecify.annotations.Nullable;

final class EclipseStore implements Database {
  private final EmbeddedStorageManager storage;

  EclipseStore(@Nullable Object root, Path folder) {
    storage =
        EmbeddedStorage.Foundation(folder)
            .onConnectionFoundation(BinaryHandlersJDK17::registerJDK17TypeHandlers)
            .start(root);
  }

  static Object lazyCollection(boolean isList) {
    return isList ? new LazyArrayList<>() : new LazyHashMap<>();
  }

  @Override
  public Object root() {
    return storage.root();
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
    return ((Lazy<?>) lazy).get();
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
