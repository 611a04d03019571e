package dev.heapstone.storage.embedded.internal.settings;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.StorageDataFileEvaluator.Defaults;
import dev.heapstone.storage.StorageFileProvider;
import dev.heapstone.storage.StorageHousekeepingController;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.LoggerFactory;

/**
 * The entries so far. Each is checked as it comes in, and against the others only at the end, so
 * their order does not matter. A fault is an IllegalArgumentException.
 */
public final class Settings {
  private final Map<Key<?>, Entry> entries = new HashMap<>();

  /** One file's entries, of which no two may disagree. */
  static Settings of(List<Entry> file) {
    Settings settings = new Settings();
    for (Entry entry : file) {
      Optional<Entry> earlier = Key.find(entry.key()).map(settings.entries::get);
      if (earlier.isPresent() && !earlier.get().value().equals(entry.value())) {
        throw entry.fault("There is also " + earlier.get().describe() + ". Remove one of them");
      }
      settings.put(entry);
    }
    return settings;
  }

  /** Replaces an earlier value. */
  public void set(String key, String value) {
    put(Entry.inCode(key, value));
  }

  private void put(Entry entry) {
    Optional<Key<?>> key = Key.find(entry.key());
    if (key.isPresent()) {
      key.get().read(entry);
      entries.put(key.get(), entry);
    } else if (Key.isIgnored(entry.key())) {
      LoggerFactory.getLogger(Settings.class)
          .warn(
              "Ignoring {} ({}): it means nothing to Heapstone",
              Text.forMessage(entry.key()),
              entry.place());
    } else {
      throw entry.fault(
          "The key is unknown. The nearest one is " + Key.nearest(entry.key()).name());
    }
  }

  public StorageConfiguration toConfiguration() {
    StorageFileProvider files = fileProvider();
    StorageConfiguration.Builder builder =
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(files)
            .setDataFileEvaluator(dataFileEvaluator())
            .setHousekeepingController(housekeepingController());
    backupDirectory(files.baseDirectory())
        .map(Storage::BackupSetup)
        .ifPresent(builder::setBackupSetup);
    get(Key.CHANNELS).ifPresent(builder::setChannelCountProvider);
    get(Key.DURABILITY).ifPresent(builder::setDurability);
    get(Key.READ_ONLY).ifPresent(builder::setReadOnly);
    get(Key.LOG_UNSTORED_CHANGES).ifPresent(builder::setLogUnstoredChanges);
    return builder.createConfiguration();
  }

  private StorageFileProvider fileProvider() {
    StorageFileProvider files =
        get(Key.STORAGE).map(Storage::FileProvider).orElseGet(Storage::FileProvider);
    files = directory(Key.DELETION).map(files::withDeletionDirectory).orElse(files);
    return directory(Key.TRUNCATION).map(files::withTruncationDirectory).orElse(files);
  }

  private Optional<Path> backupDirectory(Path storage) {
    Optional<Path> backup = directory(Key.BACKUP);
    if (backup.isPresent()
        && backup
            .get()
            .toAbsolutePath()
            .normalize()
            .startsWith(storage.toAbsolutePath().normalize())) {
      throw conflict(
          describe(Key.BACKUP, backup.get()),
          describe(Key.STORAGE, storage),
          "A backup needs a folder of its own, outside the storage");
    }
    return backup;
  }

  private StorageDataFileEvaluator dataFileEvaluator() {
    int minimum = get(Key.MINIMUM_SIZE).orElse(Defaults.defaultFileMinimumSize());
    int maximum = get(Key.MAXIMUM_SIZE).orElse(Defaults.defaultFileMaximumSize());
    if (maximum - minimum < 1024) {
      throw conflict(
          describe(Key.MINIMUM_SIZE, minimum),
          describe(Key.MAXIMUM_SIZE, maximum),
          "The maximum must be at least 1024 bytes above the minimum");
    }
    return Storage.DataFileEvaluator(
        minimum,
        maximum,
        get(Key.USE_RATIO).orElse(Defaults.defaultMinimumUseRatio()),
        get(Key.CLEANUP_HEAD).orElse(Defaults.defaultResolveHeadfile()));
  }

  private StorageHousekeepingController housekeepingController() {
    StorageHousekeepingController defaults = Storage.HousekeepingController();
    return Storage.HousekeepingController(
        get(Key.INTERVAL).orElse(defaults.housekeepingIntervalMs()),
        get(Key.BUDGET).orElse(defaults.housekeepingTimeBudgetNs()));
  }

  private <T> Optional<T> get(Key<T> key) {
    return Optional.ofNullable(entries.get(key)).map(key::read);
  }

  private Optional<Path> directory(Key<Optional<Path>> key) {
    return get(key).flatMap(Function.identity());
  }

  private String describe(Key<?> key, Object byDefault) {
    return entries
        .getOrDefault(key, new Entry(key.name(), byDefault.toString(), "the default"))
        .describe();
  }

  private static IllegalArgumentException conflict(String one, String other, String reason) {
    return new IllegalArgumentException(
        "Cannot use " + one + " with " + other + ". " + reason + ".");
  }
}
