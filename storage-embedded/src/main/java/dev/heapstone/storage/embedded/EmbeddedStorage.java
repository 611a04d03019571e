package dev.heapstone.storage.embedded;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageConnection;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.inspection.Verifier;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Starts storages.
 *
 * <p>With a root, an empty storage stores it and all it reaches, and one with data fills that very
 * instance. Without one, {@link StorageManager#root()} is the stored root, or null. The default
 * folder is {@code storage} in the working directory. For failures see {@link
 * StorageManager#start()}.
 */
public final class EmbeddedStorage {
  private EmbeddedStorage() {}

  /** Starts the storage in the default folder. */
  public static EmbeddedStorageManager start() {
    return Foundation().start();
  }

  /** Starts the storage in a folder, which is created if need be. */
  public static EmbeddedStorageManager start(Path directory) {
    return Foundation(directory).start();
  }

  /** Starts a storage with a configuration. */
  public static EmbeddedStorageManager start(StorageConfiguration configuration) {
    return Foundation(configuration).start();
  }

  /** Starts a storage with a builder's present settings. */
  public static EmbeddedStorageManager start(StorageConfiguration.Builder configuration) {
    return Foundation(configuration).start();
  }

  /**
   * A {@code String} or a {@code File} is refused here, as it is most likely meant as the folder.
   */
  public static EmbeddedStorageManager start(@Nullable Object root) {
    if (root instanceof String || root instanceof File) {
      throw new IllegalArgumentException(
          "This would be the root. Pass a folder as a Path: start(Path.of(...)).");
    }
    return Foundation().start(root);
  }

  /** Starts the storage in a folder, with a root. */
  public static EmbeddedStorageManager start(@Nullable Object root, Path directory) {
    return Foundation(directory).start(root);
  }

  /** Starts a storage with a root and a configuration. */
  public static EmbeddedStorageManager start(
      @Nullable Object root, StorageConfiguration configuration) {
    return Foundation(configuration).start(root);
  }

  /** Starts a storage with a root and a builder's present settings. */
  public static EmbeddedStorageManager start(
      @Nullable Object root, StorageConfiguration.Builder configuration) {
    return Foundation(configuration).start(root);
  }

  /** A foundation, which takes further settings before it starts a storage. */
  public static EmbeddedStorageFoundation Foundation() {
    return Foundation(Storage.Configuration());
  }

  /** A foundation for a folder. */
  public static EmbeddedStorageFoundation Foundation(Path directory) {
    return Foundation(Storage.Configuration(Storage.FileProvider(directory)));
  }

  /** A foundation with a configuration. */
  public static EmbeddedStorageFoundation Foundation(StorageConfiguration configuration) {
    return new EmbeddedStorageFoundation(configuration, Surroundings.real());
  }

  /** A foundation with a builder's present settings. */
  public static EmbeddedStorageFoundation Foundation(StorageConfiguration.Builder configuration) {
    return Foundation(configuration.createConfiguration());
  }

  /**
   * Opens a storage read-only and checks it as {@link StorageConnection#verify} does. It loads no
   * object, and needs none of the application's classes.
   *
   * @throws StorageException if it is being written to, or so damaged that it cannot be opened
   */
  public static List<StorageFinding> verify(Path directory) {
    StorageConfiguration readOnly =
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(Storage.FileProvider(directory))
            .setReadOnly(true)
            .createConfiguration();
    try (FileStore store = FileStore.open(readOnly, new RealDisk())) {
      return Verifier.verify(store);
    }
  }
}
