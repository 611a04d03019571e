package dev.heapstone.storage;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;

/** Where a storage's files are. */
public record StorageFileProvider(Path baseDirectory) {
  public StorageFileProvider {
    requireNonNull(baseDirectory, "baseDirectory");
  }
}
