package dev.heapstone.storage;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;

/** Where a storage keeps its continuous backup. Immutable. */
public final class StorageBackupSetup {
  private final Path backupDirectory;

  StorageBackupSetup(Path backupDirectory) {
    this.backupDirectory = requireNonNull(backupDirectory, "directory");
  }

  /** The backup's folder. */
  public Path backupDirectory() {
    return backupDirectory;
  }
}
