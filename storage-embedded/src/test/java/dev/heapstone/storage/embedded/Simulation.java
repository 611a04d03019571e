package dev.heapstone.storage.embedded;

import dev.heapstone.persistence.internal.registry.Registry;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import java.lang.reflect.Field;
import java.nio.file.Path;

/**
 * A storage on a simulated disk, with no thread of its own, so that a seed decides all that
 * happens.
 */
final class Simulation {
  static final Path FOLDER = Path.of("/device/storage").toAbsolutePath();

  private Simulation() {}

  static StorageConfiguration.Builder configuration() {
    return Storage.ConfigurationBuilder()
        .setStorageFileProvider(Storage.FileProvider(FOLDER))
        .setDataFileEvaluator(Storage.DataFileEvaluator(1024, 2048));
  }

  static Manager start(SimulatedDisk disk, StorageConfiguration.Builder configuration) {
    return (Manager)
        new EmbeddedStorageFoundation(
                configuration.createConfiguration(), new Surroundings(disk, false))
            .start();
  }

  static void deleteIndex(SimulatedDisk disk) {
    disk.files(FOLDER).keySet().stream()
        .filter(file -> file.getFileName().toString().startsWith("index-"))
        .forEach(file -> disk.tamper(file, null));
  }

  /** Does to a storage what the JVM's collecting an object would. */
  static void forget(Manager storage, Object object) {
    Registry registry = (Registry) field(storage.started().graph, "registry");
    long id = registry.find(object);
    if (id != 0) {
      registry.separate(id, object);
    }
  }

  private static Object field(Object owner, String name) {
    try {
      Field field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return field.get(owner);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
