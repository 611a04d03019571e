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

  /** A builder with the defaults. */
  public static StorageConfiguration.Builder ConfigurationBuilder() {
    return StorageConfiguration.Builder();
  }

  /** The folder {@code storage} in the working directory. */
  public static StorageFileProvider FileProvider() {
    return FileProvider(Path.of("storage"));
  }

  /** A folder on the default file system. It is created if need be. */
  public static StorageFileProvider FileProvider(Path directory) {
    return new StorageFileProvider(directory, null, null);
  }

  /** A continuous backup in a folder that is empty, or has a backup of the same storage. */
  public static StorageBackupSetup BackupSetup(Path directory) {
    return new StorageBackupSetup(directory);
  }

  /** From 1 to 1,024 channels. */
  public static StorageChannelCountProvider ChannelCountProvider(int channelCount) {
    return new StorageChannelCountProvider(channelCount);
  }

  /** 10 ms in each second. */
  public static StorageHousekeepingController HousekeepingController() {
    return HousekeepingController(1000, 10_000_000);
  }

  /**
   * An interval of at least 1 ms. With a budget of 0, housekeeping runs only when it is far behind.
   */
  public static StorageHousekeepingController HousekeepingController(
      long intervalMs, long budgetNs) {
    return new StorageHousekeepingController(intervalMs, budgetNs);
  }

  /** Files of 1 MiB to 8 MiB, of which three quarters are in use. */
  public static StorageDataFileEvaluator DataFileEvaluator() {
    return StorageDataFileEvaluator.New();
  }

  /** See {@link StorageDataFileEvaluator#New(int, int, double, boolean)}. */
  public static StorageDataFileEvaluator DataFileEvaluator(
      int fileMinimumSize, int fileMaximumSize) {
    return StorageDataFileEvaluator.New(fileMinimumSize, fileMaximumSize);
  }

  /** See {@link StorageDataFileEvaluator#New(int, int, double, boolean)}. */
  public static StorageDataFileEvaluator DataFileEvaluator(
      int fileMinimumSize, int fileMaximumSize, double minimumUseRatio) {
    return StorageDataFileEvaluator.New(fileMinimumSize, fileMaximumSize, minimumUseRatio);
  }

  /** See {@link StorageDataFileEvaluator#New(int, int, double, boolean)}. */
  public static StorageDataFileEvaluator DataFileEvaluator(
      int fileMinimumSize, int fileMaximumSize, double minimumUseRatio, boolean cleanUpHeadFile) {
    return StorageDataFileEvaluator.New(
        fileMinimumSize, fileMaximumSize, minimumUseRatio, cleanUpHeadFile);
  }
}
