package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.StorageException;
import java.nio.file.Path;

/** Hears of what a reader of the log has to skip. It may throw, which ends the reading. */
public interface DamageListener {
  DamageListener STRICT =
      (file, offset, fault) -> {
        throw fault;
      };

  void found(Path file, long offset, StorageException fault);
}
