package dev.heapstone.storage;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A running storage's {@link StorageRawFileStatistics} over JMX, under the name {@code
 * dev.heapstone:type=Storage,directory="<path>"}.
 */
public interface StorageStatisticsMXBean {
  long getFileCount();

  long getLiveDataLength();

  long getTotalDataLength();

  long getCommittedDataLength();

  long getRewrittenDataLength();

  List<StorageRawFileStatistics.ChannelStatistics> getChannels();

  /** Null if there is no continuous backup. */
  StorageRawFileStatistics.@Nullable BackupStatistics getBackup();

  /** An operation, as it reads every live record. */
  List<StorageTypeStatistics> createTypeStatistics();
}
