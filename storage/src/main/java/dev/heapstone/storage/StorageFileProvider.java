package dev.heapstone.storage;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a storage's files are. Immutable. */
public final class StorageFileProvider {
  private final Path baseDirectory;
  private final @Nullable Path deletionDirectory;

  StorageFileProvider(Path baseDirectory, @Nullable Path deletionDirectory) {
    this.baseDirectory = requireNonNull(baseDirectory, "directory");
    this.deletionDirectory = deletionDirectory;
  }

  public Path baseDirectory() {
    return baseDirectory;
  }

  /** Where dissolved files go, or null if they are deleted. */
  public @Nullable Path deletionDirectory() {
    return deletionDirectory;
  }

  /** The same, but dissolved files are moved to this folder, which Heapstone never empties. */
  public StorageFileProvider withDeletionDirectory(Path directory) {
    return new StorageFileProvider(baseDirectory, requireNonNull(directory, "directory"));
  }
}
