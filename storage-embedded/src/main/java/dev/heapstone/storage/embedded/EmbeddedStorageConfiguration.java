package dev.heapstone.storage.embedded;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.internal.settings.Key;
import dev.heapstone.storage.embedded.internal.settings.Settings;
import dev.heapstone.storage.embedded.internal.settings.SettingsFile;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Gathers a storage's settings by key, from a file, from code, or both. For one thread at a time.
 *
 * <p>A setter replaces the earlier value, and refuses a bad one with an IllegalArgumentException. A
 * directory may start with {@code ~} for the home folder. A relative one is in the working
 * directory.
 */
public final class EmbeddedStorageConfiguration {
  private final Settings settings;

  private EmbeddedStorageConfiguration(Settings settings) {
    this.settings = settings;
  }

  /** The defaults. */
  public static EmbeddedStorageConfiguration Builder() {
    return new EmbeddedStorageConfiguration(new Settings());
  }

  /**
   * Loads what the system property {@code heapstone.configuration} names. Without it, loads the
   * first of {@code heapstone.properties}, {@code heapstone.ini}, {@code heapstone.xml}, {@code
   * eclipsestore.properties} and {@code microstream-storage.properties} in the working directory,
   * or else the first on the class path.
   *
   * @throws StorageException if there is none, or as {@link #load(Path)} does
   */
  public static EmbeddedStorageConfiguration load() {
    return new EmbeddedStorageConfiguration(SettingsFile.find());
  }

  /**
   * Loads the file of this name, or else the context class loader's resource.
   *
   * @throws StorageException if there is neither, or as {@link #load(Path)} does
   */
  public static EmbeddedStorageConfiguration load(String resourceOrFile) {
    return new EmbeddedStorageConfiguration(
        SettingsFile.find(requireNonNull(resourceOrFile, "resourceOrFile")));
  }

  /**
   * Loads a {@code .properties} or an {@code .xml} file, or any other as INI.
   *
   * @throws StorageException if it is missing, unreadable, malformed or larger than 1 MiB, or has
   *     an unknown key, a bad value, or two values for one key
   */
  public static EmbeddedStorageConfiguration load(Path file) {
    return new EmbeddedStorageConfiguration(SettingsFile.read(requireNonNull(file, "file")));
  }

  /** Sets a key to a value in the syntax of the files, without their quotes and escapes. */
  public EmbeddedStorageConfiguration set(String key, String value) {
    settings.set(requireNonNull(key, "key"), requireNonNull(value, key));
    return this;
  }

  private EmbeddedStorageConfiguration set(Key<?> key, Object value) {
    return set(key.name(), requireNonNull(value, key.name()).toString());
  }

  /** By default {@code storage}. */
  public EmbeddedStorageConfiguration setStorageDirectory(String directory) {
    return set(Key.STORAGE, directory);
  }

  /** The folder of the continuous backup. By default, and if empty, there is none. */
  public EmbeddedStorageConfiguration setBackupDirectory(String directory) {
    return set(Key.BACKUP, directory);
  }

  /** Where dissolved files go. By default, and if empty, they are deleted. */
  public EmbeddedStorageConfiguration setDeletionDirectory(String directory) {
    return set(Key.DELETION, directory);
  }

  /** Where recovery saves what it cuts off. By default, and if empty, inside the storage. */
  public EmbeddedStorageConfiguration setTruncationDirectory(String directory) {
    return set(Key.TRUNCATION, directory);
  }

  /** From 1, the default, to 1,024. */
  public EmbeddedStorageConfiguration setChannelCount(int count) {
    return set(Key.CHANNELS, count);
  }

  /** Whole milliseconds, and at least one. By default a second. */
  public EmbeddedStorageConfiguration setHousekeepingInterval(Duration interval) {
    return set(Key.INTERVAL, interval);
  }

  /** The time for each interval. By default 10 ms. */
  public EmbeddedStorageConfiguration setHousekeepingTimeBudget(Duration budget) {
    return set(Key.BUDGET, budget);
  }

  /** At least 1 KiB. By default 1 MiB. */
  public EmbeddedStorageConfiguration setDataFileMinimumSize(long bytes) {
    return set(Key.MINIMUM_SIZE, bytes);
  }

  /** At least 1 KiB above the minimum, and below 2 GiB. By default 8 MiB. */
  public EmbeddedStorageConfiguration setDataFileMaximumSize(long bytes) {
    return set(Key.MAXIMUM_SIZE, bytes);
  }

  /** Above 0 and at most 1. By default 0.75. */
  public EmbeddedStorageConfiguration setDataFileMinimumUseRatio(double ratio) {
    return set(Key.USE_RATIO, ratio);
  }

  /** Whether head files may be dissolved, as they are by default. */
  public EmbeddedStorageConfiguration setDataFileCleanupHeadFile(boolean cleanUp) {
    return set(Key.CLEANUP_HEAD, cleanUp);
  }

  /** By default {@link Durability#FULL}. */
  public EmbeddedStorageConfiguration setDurability(Durability durability) {
    return set(Key.DURABILITY, durability);
  }

  /** See {@link StorageConfiguration.Builder#setReadOnly}. */
  public EmbeddedStorageConfiguration setReadOnly(boolean readOnly) {
    return set(Key.READ_ONLY, readOnly);
  }

  /** See {@link StorageConfiguration.Builder#setLogUnstoredChanges}. */
  public EmbeddedStorageConfiguration setLogUnstoredChanges(boolean log) {
    return set(Key.LOG_UNSTORED_CHANGES, log);
  }

  /**
   * The settings as they are now.
   *
   * @throws IllegalArgumentException if the file sizes are less than 1 KiB apart, or the backup has
   *     the storage's folder
   */
  public StorageConfiguration createConfiguration() {
    return settings.toConfiguration();
  }

  /** A foundation with the result of {@link #createConfiguration}. */
  public EmbeddedStorageFoundation createEmbeddedStorageFoundation() {
    return EmbeddedStorage.Foundation(createConfiguration());
  }
}
