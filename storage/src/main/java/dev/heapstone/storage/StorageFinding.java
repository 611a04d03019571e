package dev.heapstone.storage;

import java.nio.file.Path;

/**
 * A fault that {@link StorageConnection#verify} has found.
 *
 * @param offset where in the file the block or the damage starts
 * @param objectId the record that is affected, or 0 if it is none in particular. The root's name
 *     and the type definitions have ids below 0
 * @param message says all of that, and what is wrong
 */
public record StorageFinding(Path file, long offset, long objectId, String message) {
  @Override
  public String toString() {
    return message;
  }
}
