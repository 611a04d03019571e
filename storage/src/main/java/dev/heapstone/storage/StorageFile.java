package dev.heapstone.storage;

import java.nio.file.Path;

/** A file that an export or a conversion reads or writes. */
public sealed class StorageFile permits StorageLockedFile {
  final Path path;

  StorageFile(Path path) {
    this.path = path.toAbsolutePath();
  }

  /** The whole path. */
  public final String identifier() {
    return path.toString();
  }

  @Override
  public final String toString() {
    return identifier();
  }
}
