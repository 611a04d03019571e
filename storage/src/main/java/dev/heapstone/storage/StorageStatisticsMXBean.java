package dev.heapstone.storage;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A running storage's {@link StorageRawFileStatistics} over JMX, under the name {@code
 * dev.heapstone:type=Storage,directory="<path>"}.
 */
public interface StorageStatisticsMXBean {
  /** The number of data files. */
  long getFileCount();

  /** The bytes of the live records. */
  long getLiveDataLength();

  /** The bytes of the data files, with their gaps. */
  long getTotalDataLength();

  /** The bytes that the application has committed since the start. */
  long getCommittedDataLength();

  /** The bytes that housekeeping has written since the start. */
  long getRewrittenDataLength();

  /** The channels that have a file, each with its files. */
  List<StorageRawFileStatistics.ChannelStatistics> getChannels();

  /** Null if there is no continuous backup. */
  StorageRawFileStatistics.@Nullable BackupStatistics getBackup();

  /** An operation, as it reads every live record. */
  List<StorageTypeStatistics> createTypeStatistics();
}
