package dev.heapstone.storage.internal.inspection;

import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.StorageStatisticsMXBean;
import dev.heapstone.storage.StorageTypeStatistics;
import dev.heapstone.storage.internal.backup.ContinuousBackup;
import dev.heapstone.storage.internal.store.FileStore;
import java.lang.management.ManagementFactory;
import java.util.List;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A store's statistics in the platform's MBean server. */
final class StatisticsBean implements StorageStatisticsMXBean {
  private final FileStore store;

  private final @Nullable ContinuousBackup backup;

  private StatisticsBean(FileStore store, @Nullable ContinuousBackup backup) {
    this.backup = backup;
    this.store = store;
  }

  /** Returns what unregisters it. */
  static Runnable register(FileStore store, @Nullable ContinuousBackup backup) {
    try {
      MBeanServer server = ManagementFactory.getPlatformMBeanServer();
      String name =
          "dev.heapstone:type=Storage,directory="
              + ObjectName.quote(store.folder().path().toString());
      for (int opening = 1; ; opening++) {
        ObjectName unique = new ObjectName(opening == 1 ? name : name + ",opening=" + opening);
        try {
          server.registerMBean(new StatisticsBean(store, backup), unique);
          return () -> unregister(server, unique);
        } catch (InstanceAlreadyExistsException e) {
          // Read-only openings can share a folder.
        }
      }
    } catch (JMException e) {
      LoggerFactory.getLogger(StatisticsBean.class).warn("The statistics are not in JMX", e);
      return () -> {};
    }
  }

  private static void unregister(MBeanServer server, ObjectName name) {
    try {
      server.unregisterMBean(name);
    } catch (JMException e) {
      LoggerFactory.getLogger(StatisticsBean.class).warn("{} could not be unregistered", name, e);
    }
  }

  @Override
  public long getFileCount() {
    return Statistics.byFile(store).fileCount();
  }

  @Override
  public long getLiveDataLength() {
    return Statistics.byFile(store).liveDataLength();
  }

  @Override
  public long getTotalDataLength() {
    return Statistics.byFile(store).totalDataLength();
  }

  @Override
  public long getCommittedDataLength() {
    return store.appender().committed();
  }

  @Override
  public long getRewrittenDataLength() {
    return store.appender().rewritten();
  }

  @Override
  public List<StorageRawFileStatistics.ChannelStatistics> getChannels() {
    return List.copyOf(Statistics.byFile(store).channelStatistics().values());
  }

  @Override
  public List<StorageTypeStatistics> createTypeStatistics() {
    return Statistics.byType(store);
  }

  @Override
  public StorageRawFileStatistics.@Nullable BackupStatistics getBackup() {
    return backup == null ? null : backup.statistics();
  }
}
