package dev.heapstone.storage.internal.log;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The log as of one commit.
 *
 * @param epoch that of the opening which made this commit
 * @param nextFile the lowest number that a file created since can have
 * @param files by rising number
 */
public record LogState(
    long sequence,
    long epoch,
    History history,
    long highestId,
    int nextFile,
    List<DataFile> files) {
  public static final LogState EMPTY = new LogState(0, 0, History.NONE, 0, 1, List.of());

  public History.Position position() {
    return new History.Position(sequence, epoch);
  }

  /** Whether a commit is this one, or is known to have led to it. */
  public boolean includes(History.Position commit) {
    return commit.sequence() == 0
        || Stream.concat(history.ends().stream(), Stream.of(position()))
            .anyMatch(end -> end.epoch() == commit.epoch() && end.sequence() >= commit.sequence());
  }

  /** The length of each file, by its number. */
  public Map<Integer, Long> lengths() {
    Map<Integer, Long> lengths = new HashMap<>();
    for (DataFile file : files) {
      lengths.put(file.number(), file.length());
    }
    return lengths;
  }
}
