package dev.heapstone.storage.embedded;

import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.internal.graph.ObjectGraph;
import dev.heapstone.storage.StorageBackupSetup;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.internal.backup.Backup;
import dev.heapstone.storage.internal.backup.ContinuousBackup;
import dev.heapstone.storage.internal.housekeeping.Housekeeper;
import dev.heapstone.storage.internal.housekeeping.Housekeeping;
import dev.heapstone.storage.internal.inspection.Monitoring;
import dev.heapstone.storage.internal.log.Faults;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.store.FileStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parts of one start. They are kept after it has ended, for the next to go on with. */
final class Run {
  private static final Duration SECOND = Duration.ofSeconds(1);

  private static final Consumer<Run> RELEASE = Run::release;

  final FileStore store;
  final ObjectGraph graph;
  final Housekeeping housekeeping;
  final @Nullable ContinuousBackup backup;
  private final Monitoring monitoring;
  private final Supplier<RuntimeException> refusal;
  private boolean isBackedUp = true;
  private @Nullable Housekeeper housekeeper;

  Run(FileStore store, ObjectGraph graph, StorageConfiguration configuration) {
    this.store = store;
    this.graph = graph;
    Path folder = store.folder().path();
    refusal = () -> Faults.shutDown(folder);
    housekeeping = new Housekeeping(store, graph.holdings(), configuration);
    StorageBackupSetup setup = configuration.backupSetup();
    backup =
        setup == null || configuration.isReadOnly()
            ? null
            : new ContinuousBackup(store, setup.backupDirectory());
    monitoring = new Monitoring(store, backup);
  }

  void startThread() {
    housekeeper =
        Housekeeper.start(
            List.of(
                Housekeeper.Duty.every(SECOND, store::maintain),
                Housekeeper.Duty.every(SECOND, graph::tidy),
                Housekeeper.Duty.every(SECOND, monitoring::register),
                housekeeping.duty()));
    housekeeping.wakes(housekeeper);
    if (backup != null) {
      backup.startThread();
    }
  }

  void backUp(Path directory) {
    if (backup != null && backup.isIn(directory)) {
      backup.catchUp(true);
    } else {
      Backup.full(store, directory, Progress.NONE);
    }
  }

  /** May be repeated. Returns false if a continuous backup lacks a commit. */
  boolean stop() {
    try {
      if (store.isOpen()) {
        housekeeping.close();
        closeHousekeeper();
        monitoring.close();
        store.endCommits();
        isBackedUp = backup == null || backup.finish();
      }
      return isBackedUp;
    } finally {
      LowMemory.retry(this, RELEASE);
    }
  }

  private void closeHousekeeper() {
    if (housekeeper != null) {
      housekeeper.close();
    }
  }

  /** Frees the thread and the folder, even if an {@code Error} has ended the orderly stop. */
  private void release() {
    closeHousekeeper();
    monitoring.close();
    if (backup != null) {
      backup.abandon();
    }
    graph.close(refusal);
    store.close();
  }
}
