package dev.heapstone.storage.internal.disk;

import java.io.Closeable;
import java.io.IOException;

/**
 * An open directory. Opening and syncing are two steps, because a failure to open is harmless,
 * while a failed sync may have lost changes.
 */
public interface DiskDirectory extends Closeable {
  /** Makes the names in the directory durable, as far as the file system offers that. */
  void sync() throws IOException;
}
