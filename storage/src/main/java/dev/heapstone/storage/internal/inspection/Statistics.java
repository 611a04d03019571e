package dev.heapstone.storage.internal.inspection;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.StorageRawFileStatistics.ChannelStatistics;
import dev.heapstone.storage.StorageRawFileStatistics.FileStatistics;
import dev.heapstone.storage.StorageTypeStatistics;
import dev.heapstone.storage.internal.backup.ContinuousBackup;
import dev.heapstone.storage.internal.index.FileUse;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.store.Tracer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A store's figures, each as of one commit. */
public final class Statistics {
  private Statistics() {}

  public static StorageRawFileStatistics byFile(FileStore store) {
    return byFile(store, null);
  }

  public static StorageRawFileStatistics byFile(
      FileStore store, @Nullable ContinuousBackup backup) {
    store.checkOpen();
    Map<Integer, List<FileStatistics>> files = new TreeMap<>();
    for (FileUse use : store.index().usage()) {
      DataFile file = use.file();
      files
          .computeIfAbsent(file.channel(), channel -> new ArrayList<>())
          .add(
              new FileStatistics(
                  file.number(),
                  store.folder().file(file).toString(),
                  use.records(),
                  use.bytes(),
                  file.length()));
    }
    Map<Integer, ChannelStatistics> channels = new TreeMap<>();
    files.forEach(
        (channel, its) -> channels.put(channel, new ChannelStatistics(channel, List.copyOf(its))));
    return new StorageRawFileStatistics(
        Collections.unmodifiableMap(channels),
        store.appender().committed(),
        store.appender().rewritten(),
        backup == null ? null : backup.statistics());
  }

  public static List<StorageTypeStatistics> byType(FileStore store) {
    store.checkOpen();
    Map<String, StorageTypeStatistics> types = new TreeMap<>();
    try (Snapshot snapshot = store.index().snapshot()) {
      Tracer tracer = new Tracer(store, snapshot);
      for (long page : snapshot.pageNumbers()) {
        long[] ids = Arrays.stream(snapshot.idsIn(page)).filter(id -> id > 0).toArray();
        tracer.expect(ids);
        for (long id : ids) {
          String name = requireNonNull(tracer.read(id, null)).name();
          types.merge(name, new StorageTypeStatistics(name, 1, tracer.length()), Statistics::sum);
        }
      }
    }
    return types.values().stream()
        .sorted(Comparator.comparingLong(StorageTypeStatistics::liveDataLength).reversed())
        .toList();
  }

  private static StorageTypeStatistics sum(StorageTypeStatistics one, StorageTypeStatistics other) {
    return new StorageTypeStatistics(
        one.typeName(),
        one.entityCount() + other.entityCount(),
        one.liveDataLength() + other.liveDataLength());
  }
}
