package dev.heapstone.storage;

import java.nio.file.Path;

/** Makes configurations and their parts. A value out of range is an IllegalArgumentException. */
public final class Storage {
  private Storage() {}

  /** The defaults. */
  public static StorageConfiguration Configuration() {
    return ConfigurationBuilder().createConfiguration();
  }

  /** The defaults, in another folder. */
  public static StorageConfiguration Configuration(StorageFileProvider fileProvider) {
    return ConfigurationBuilder().setStorageFileProvider(fileProvider).createConfiguration();
  }

  public static StorageConfiguration.Builder ConfigurationBuilder() {
    return StorageConfiguration.Builder();
  }

  /** The folder {@code storage} in the working directory. */
  public static StorageFileProvider FileProvider() {
    return FileProvider(Path.of("storage"));
  }

  /** A folder on the default file system. It is created if need be. */
  public static StorageFileProvider FileProvider(Path directory) {
    return new StorageFileProvider(directory);
  }

  /** From 1 to 1,024 channels. */
  public static StorageChannelCountProvider ChannelCountProvider(int channelCount) {
    return new StorageChannelCountProvider(channelCount);
  }

  /** Files of 1 MiB to 8 MiB. */
  public static StorageDataFileEvaluator DataFileEvaluator() {
    return DataFileEvaluator(1 << 20, 8 << 20);
  }

  /** File sizes in bytes: at least 1,024, and at least 1,024 apart. */
  public static StorageDataFileEvaluator DataFileEvaluator(
      int fileMinimumSize, int fileMaximumSize) {
    return new StorageDataFileEvaluator(fileMinimumSize, fileMaximumSize);
  }
}
