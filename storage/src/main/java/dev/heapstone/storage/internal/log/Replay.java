package dev.heapstone.storage.internal.log;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds the records between two states of the log, in the order of their commits. */
public final class Replay {
  private Replay() {}

  /** Returns the highest id. */
  public static long run(
      Folder folder, LogState from, LogState to, Placement placement, DamageListener damage)
      throws IOException {
    Map<Integer, Long> known = from.lengths();
    Map<Integer, Cursor> cursors = new TreeMap<>();
    for (DataFile file : to.files()) {
      if (file.length() > known.getOrDefault(file.number(), 0L)) {
        cursors
            .computeIfAbsent(file.channel(), channel -> new Cursor(folder, known, damage))
            .files
            .add(file);
      }
    }
    long highestId = from.highestId();
    try {
      while (true) {
        Cursor oldest = null;
        for (Cursor cursor : cursors.values()) {
          if (cursor.hasBlock() && (oldest == null || cursor.sequence() < oldest.sequence())) {
            oldest = cursor;
          }
        }
        if (oldest == null) {
          return highestId;
        }
        highestId = Math.max(highestId, oldest.finder().consume(placement));
      }
    } finally {
      cursors.values().forEach(Cursor::close);
    }
  }

  /** Within a channel, sequences never fall. */
  private static final class Cursor {
    final Deque<DataFile> files = new ArrayDeque<>();
    private final Folder folder;
    private final Map<Integer, Long> known;

    private final DamageListener damage;
    private @Nullable RecordFinder finder;

    Cursor(Folder folder, Map<Integer, Long> known, DamageListener damage) {
      this.folder = folder;
      this.known = known;
      this.damage = damage;
    }

    boolean hasBlock() throws IOException {
      while (finder == null || !finder.hasBlock()) {
        close();
        if (files.isEmpty()) {
          return false;
        }
        open(files.removeFirst());
      }
      return true;
    }

    private void open(DataFile file) throws IOException {
      try {
        finder = new RecordFinder(folder, file, known.getOrDefault(file.number(), 0L), damage);
      } catch (StorageException e) {
        damage.found(folder.file(file), 0, e);
      }
    }

    RecordFinder finder() {
      return requireNonNull(finder);
    }

    long sequence() {
      return finder().sequence();
    }

    void close() {
      Closer.close(finder);
      finder = null;
    }
  }
}
