package dev.heapstone.storage.internal.log;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The log as of one commit.
 *
 * @param epoch that of the opening which made this commit
 * @param nextFile the lowest number that a file created since can have
 * @param files by rising number
 */
public record LogState(
    long sequence, long epoch, long highestId, int nextFile, List<DataFile> files) {
  public static final LogState EMPTY = new LogState(0, 0, 0, 1, List.of());

  /** The length of each file, by its number. */
  Map<Integer, Long> lengths() {
    Map<Integer, Long> lengths = new HashMap<>();
    for (DataFile file : files) {
      lengths.put(file.number(), file.length());
    }
    return lengths;
  }
}
