package dev.heapstone.storage.internal.index;

import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.log.History;
import dev.heapstone.storage.internal.log.LogState;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Placements;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The log's latest state, in a form that a commit changes without copying the list of files. If
 * memory runs out during a change, the next call finishes it, so nobody sees half a commit.
 */
final class LogTip {
  private final NavigableMap<Integer, DataFile> files = new TreeMap<>();
  private long sequence;
  private long epoch;
  private History history;
  private int nextFile;
  private volatile long highestId;
  private LogWriter.@Nullable Appended unfinished;

  LogTip(LogState state) {
    history = state.history();
    nextFile = state.nextFile();
    highestId = state.highestId();
    advance(state.sequence(), state.epoch(), state.files());
  }

  /** Needs no lock. */
  long highestId() {
    return highestId;
  }

  void raiseHighestId(long id) {
    highestId = Math.max(highestId, id);
  }

  void advance(LogWriter.Appended appended) {
    finish();
    unfinished = appended;
    finish();
  }

  /** Each of its steps can be repeated. */
  private void finish() {
    LogWriter.Appended appended = unfinished;
    if (appended != null) {
      advance(appended.sequence(), appended.epoch(), appended.grown());
      for (Placements placements : appended.placements()) {
        raiseHighestId(placements.highestId());
      }
      unfinished = null;
    }
  }

  private void advance(long newSequence, long newEpoch, List<DataFile> grown) {
    history = history.after(sequence, epoch, newEpoch);
    sequence = newSequence;
    epoch = newEpoch;
    for (DataFile file : grown) {
      files.put(file.number(), file);
      nextFile = Math.max(nextFile, file.number() + 1);
    }
  }

  /** A file as it is now, or null if it is no longer part of the log. */
  @Nullable DataFile file(int number) {
    finish();
    return files.get(number);
  }

  void drop(int file) {
    finish();
    files.remove(file);
  }

  LogState state() {
    finish();
    return new LogState(sequence, epoch, history, highestId, nextFile, List.copyOf(files.values()));
  }
}
