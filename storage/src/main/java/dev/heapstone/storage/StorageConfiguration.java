package dev.heapstone.storage;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A storage's settings. Immutable. */
public final class StorageConfiguration {
  private final StorageFileProvider fileProvider;
  private final StorageChannelCountProvider channelCountProvider;
  private final StorageDataFileEvaluator dataFileEvaluator;
  private final StorageHousekeepingController housekeepingController;
  private final @Nullable StorageBackupSetup backupSetup;
  private final Durability durability;
  private final boolean readOnly;
  private final boolean logsUnstoredChanges;

  private StorageConfiguration(Builder builder) {
    fileProvider = builder.fileProvider;
    channelCountProvider = builder.channelCountProvider;
    dataFileEvaluator = builder.dataFileEvaluator;
    housekeepingController = builder.housekeepingController;
    backupSetup = builder.backupSetup;
    durability = builder.durability;
    readOnly = builder.readOnly;
    logsUnstoredChanges = builder.logsUnstoredChanges;
  }

  /** A builder with the defaults. */
  public static Builder Builder() {
    return new Builder();
  }

  /** Where the files are. */
  public StorageFileProvider fileProvider() {
    return fileProvider;
  }

  /** How many channels are written to. */
  public StorageChannelCountProvider channelCountProvider() {
    return channelCountProvider;
  }

  /** When a file is full, and when it is dissolved. */
  public StorageDataFileEvaluator dataFileEvaluator() {
    return dataFileEvaluator;
  }

  /** How much time housekeeping takes. */
  public StorageHousekeepingController housekeepingController() {
    return housekeepingController;
  }

  /** Null if there is no continuous backup. */
  public @Nullable StorageBackupSetup backupSetup() {
    return backupSetup;
  }

  /** What a commit survives. */
  public Durability durability() {
    return durability;
  }

  /** See {@link Builder#setReadOnly}. */
  public boolean isReadOnly() {
    return readOnly;
  }

  /** See {@link Builder#setLogUnstoredChanges}. */
  public boolean logsUnstoredChanges() {
    return logsUnstoredChanges;
  }

  /** Gathers settings. */
  public static final class Builder {
    private StorageFileProvider fileProvider = Storage.FileProvider();
    private StorageChannelCountProvider channelCountProvider = Storage.ChannelCountProvider(1);
    private StorageDataFileEvaluator dataFileEvaluator = Storage.DataFileEvaluator();
    private StorageHousekeepingController housekeepingController = Storage.HousekeepingController();
    private @Nullable StorageBackupSetup backupSetup;
    private Durability durability = Durability.FULL;
    private boolean readOnly;
    private boolean logsUnstoredChanges;

    private Builder() {}

    /** By default the folder {@code storage} in the working directory. */
    public Builder setStorageFileProvider(StorageFileProvider fileProvider) {
      this.fileProvider = requireNonNull(fileProvider, "fileProvider");
      return this;
    }

    /** By default one channel. */
    public Builder setChannelCountProvider(StorageChannelCountProvider channelCountProvider) {
      this.channelCountProvider = requireNonNull(channelCountProvider, "channelCountProvider");
      return this;
    }

    /**
     * By default {@link Storage#DataFileEvaluator()}.
     *
     * @throws IllegalArgumentException if its file sizes are out of range
     */
    public Builder setDataFileEvaluator(StorageDataFileEvaluator dataFileEvaluator) {
      requireNonNull(dataFileEvaluator, "dataFileEvaluator");
      StorageDataFileEvaluator.Default.checkSizes(
          dataFileEvaluator.fileMinimumSize(), dataFileEvaluator.fileMaximumSize());
      this.dataFileEvaluator = dataFileEvaluator;
      return this;
    }

    /** By default 10 ms in each second. */
    public Builder setHousekeepingController(StorageHousekeepingController housekeepingController) {
      this.housekeepingController =
          requireNonNull(housekeepingController, "housekeepingController");
      return this;
    }

    /** By default, and with null, there is no continuous backup. A read-only storage makes none. */
    public Builder setBackupSetup(@Nullable StorageBackupSetup backupSetup) {
      this.backupSetup = backupSetup;
      return this;
    }

    /** By default {@link Durability#FULL}. */
    public Builder setDurability(Durability durability) {
      this.durability = requireNonNull(durability, "durability");
      return this;
    }

    /** A read-only storage changes no file, and shares its folder with other read-only ones. */
    public Builder setReadOnly(boolean readOnly) {
      this.readOnly = readOnly;
      return this;
    }

    /**
     * Has a shutdown log a warning for each of the {@link StorageManager#unstoredChanges}. Off by
     * default.
     */
    public Builder setLogUnstoredChanges(boolean log) {
      logsUnstoredChanges = log;
      return this;
    }

    /** The settings as they are now. */
    public StorageConfiguration createConfiguration() {
      return new StorageConfiguration(this);
    }
  }
}
