package dev.heapstone.storage;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a storage's files are. Immutable. */
public final class StorageFileProvider {
  private final Path baseDirectory;
  private final @Nullable Path deletionDirectory;
  private final @Nullable Path truncationDirectory;

  StorageFileProvider(
      Path baseDirectory, @Nullable Path deletionDirectory, @Nullable Path truncationDirectory) {
    this.baseDirectory = requireNonNull(baseDirectory, "directory");
    this.deletionDirectory = deletionDirectory;
    this.truncationDirectory = truncationDirectory;
  }

  /** The storage's folder. */
  public Path baseDirectory() {
    return baseDirectory;
  }

  /** Where dissolved files go, or null if they are deleted. */
  public @Nullable Path deletionDirectory() {
    return deletionDirectory;
  }

  /** Where the bytes of unfinished commits go: by default {@code truncated} in the storage. */
  public Path truncationDirectory() {
    return truncationDirectory != null ? truncationDirectory : baseDirectory.resolve("truncated");
  }

  /** The same, but dissolved files are moved to this folder, which Heapstone never empties. */
  public StorageFileProvider withDeletionDirectory(Path directory) {
    return new StorageFileProvider(
        baseDirectory, requireNonNull(directory, "directory"), truncationDirectory);
  }

  /**
   * The same, but what recovery cuts off is saved in this folder, which Heapstone never empties.
   */
  public StorageFileProvider withTruncationDirectory(Path directory) {
    return new StorageFileProvider(
        baseDirectory, deletionDirectory, requireNonNull(directory, "directory"));
  }
}
