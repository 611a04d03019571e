package dev.heapstone.storage;

import java.nio.file.Path;
import java.util.Map;

/**
 * What an export has written.
 *
 * @param typeStatistics by type id. A type with no entity has no file, and is not here
 */
public record StorageEntityTypeExportStatistics(Map<Long, TypeStatistic> typeStatistics) {
  /** One file. */
  public record TypeStatistic(
      long typeId, String typeName, Path path, long entityCount, long bytesWritten) {
    /** The same as {@link #path}, for a converter. */
    public StorageFile file() {
      return new StorageFile(path);
    }
  }

  /** The sum over all types. */
  public long entityCount() {
    return typeStatistics.values().stream().mapToLong(TypeStatistic::entityCount).sum();
  }

  /** The sum over all types' files. */
  public long bytesWritten() {
    return typeStatistics.values().stream().mapToLong(TypeStatistic::bytesWritten).sum();
  }
}
