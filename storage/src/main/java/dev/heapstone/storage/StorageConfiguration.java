package dev.heapstone.storage;

import static java.util.Objects.requireNonNull;

/** A storage's settings. Immutable. */
public final class StorageConfiguration {
  private final StorageFileProvider fileProvider;
  private final StorageChannelCountProvider channelCountProvider;
  private final StorageDataFileEvaluator dataFileEvaluator;
  private final Durability durability;
  private final boolean readOnly;

  private StorageConfiguration(Builder builder) {
    fileProvider = builder.fileProvider;
    channelCountProvider = builder.channelCountProvider;
    dataFileEvaluator = builder.dataFileEvaluator;
    durability = builder.durability;
    readOnly = builder.readOnly;
  }

  /** A builder with the defaults. */
  public static Builder Builder() {
    return new Builder();
  }

  public StorageFileProvider fileProvider() {
    return fileProvider;
  }

  public StorageChannelCountProvider channelCountProvider() {
    return channelCountProvider;
  }

  public StorageDataFileEvaluator dataFileEvaluator() {
    return dataFileEvaluator;
  }

  public Durability durability() {
    return durability;
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  /** Gathers settings. */
  public static final class Builder {
    private StorageFileProvider fileProvider = Storage.FileProvider();
    private StorageChannelCountProvider channelCountProvider = Storage.ChannelCountProvider(1);
    private StorageDataFileEvaluator dataFileEvaluator = Storage.DataFileEvaluator();
    private Durability durability = Durability.FULL;
    private boolean readOnly;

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

    /** By default files of up to 8 MiB. */
    public Builder setDataFileEvaluator(StorageDataFileEvaluator dataFileEvaluator) {
      this.dataFileEvaluator = requireNonNull(dataFileEvaluator, "dataFileEvaluator");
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

    public StorageConfiguration createConfiguration() {
      return new StorageConfiguration(this);
    }
  }
}
