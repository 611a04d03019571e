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
    public StorageFile file() {
      return new StorageFile(path);
    }
  }

  public long entityCount() {
    return typeStatistics.values().stream().mapToLong(TypeStatistic::entityCount).sum();
  }

  public long bytesWritten() {
    return typeStatistics.values().stream().mapToLong(TypeStatistic::bytesWritten).sum();
  }
}
