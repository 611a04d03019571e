package dev.heapstone.storage;

import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The data files at one commit. Lengths are in bytes. A record is live until it is superseded or
 * collected.
 *
 * @param channelStatistics the channels that have a file, by their index
 * @param committedDataLength what the application has committed since the storage was started
 * @param rewrittenDataLength what housekeeping has written since then
 * @param backup null if there is no continuous backup
 */
public record StorageRawFileStatistics(
    Map<Integer, ChannelStatistics> channelStatistics,
    long committedDataLength,
    long rewrittenDataLength,
    @Nullable BackupStatistics backup) {
  /**
   * How far the continuous backup is behind. Until it has first caught up after a start, the whole
   * storage counts as lag.
   *
   * @param lagCommits housekeeping's count too
   * @param failureCount the attempts that have failed since the start
   * @param failure why the last attempt failed, or null if it did not
   */
  public record BackupStatistics(
      long lagCommits, long lagDataLength, long failureCount, @Nullable String failure) {}

  /** One channel, with its files from the oldest to the newest. */
  public record ChannelStatistics(int channelIndex, List<FileStatistics> files) {
    /** The number of data files. */
    public long fileCount() {
      return files.size();
    }

    /** The bytes of their live records. */
    public long liveDataLength() {
      return files.stream().mapToLong(FileStatistics::liveDataLength).sum();
    }

    /** The bytes of the files, with their gaps. */
    public long totalDataLength() {
      return files.stream().mapToLong(FileStatistics::totalDataLength).sum();
    }
  }

  /**
   * One data file.
   *
   * @param file its path
   */
  public record FileStatistics(
      long fileNumber,
      String file,
      long liveRecordCount,
      long liveDataLength,
      long totalDataLength) {}

  /** The number of data files. */
  public long fileCount() {
    return sum(ChannelStatistics::fileCount);
  }

  /** The bytes of their live records. */
  public long liveDataLength() {
    return sum(ChannelStatistics::liveDataLength);
  }

  /** The bytes of the files, with their gaps. */
  public long totalDataLength() {
    return sum(ChannelStatistics::totalDataLength);
  }

  private long sum(ToLongFunction<ChannelStatistics> figure) {
    return channelStatistics.values().stream().mapToLong(figure).sum();
  }
}
