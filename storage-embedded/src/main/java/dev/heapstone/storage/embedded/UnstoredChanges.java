package dev.heapstone.storage.embedded;

import dev.heapstone.persistence.PersistenceChange;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The warning at a shutdown. */
final class UnstoredChanges {
  private static final int MOST_LISTED = 100;

  private UnstoredChanges() {}

  /** Never fails, as the shutdown must go on. */
  static void log(Supplier<List<PersistenceChange>> finder) {
    Logger log = LoggerFactory.getLogger(UnstoredChanges.class);
    try {
      List<PersistenceChange> changes = finder.get();
      changes.stream()
          .limit(MOST_LISTED)
          .forEach(change -> log.warn("Not stored at shutdown: {}", change));
      if (changes.size() > MOST_LISTED) {
        log.warn("Not stored at shutdown: {} more changes", changes.size() - MOST_LISTED);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      log.warn("Cannot look for unstored changes at shutdown", e);
    }
  }
}
