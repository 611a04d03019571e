package dev.heapstone.storage.internal.store;

import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.RealDisk;
import java.io.IOException;
import java.nio.file.Path;

/** Opens a storage from another process or class loader. */
public final class Opener {
  private Opener() {}

  /** Prints "opened" or the refusal, and holds the storage until the input ends. */
  public static void main(String[] arguments) throws IOException {
    try (FileStore store = open(arguments[0], Boolean.parseBoolean(arguments[1]))) {
      System.out.println(store.isOpen() ? "opened" : "closed");
      System.in.readAllBytes();
    } catch (StorageException e) {
      System.out.println(e.getMessage());
    }
  }

  public static FileStore open(String folder, boolean readOnly) {
    return FileStore.open(
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(Storage.FileProvider(Path.of(folder)))
            .setReadOnly(readOnly)
            .createConfiguration(),
        new RealDisk());
  }
}
