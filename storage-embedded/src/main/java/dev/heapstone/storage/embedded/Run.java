package dev.heapstone.storage.embedded;

import dev.heapstone.persistence.internal.graph.ObjectGraph;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.internal.housekeeping.Housekeeper;
import dev.heapstone.storage.internal.housekeeping.Housekeeping;
import dev.heapstone.storage.internal.inspection.Monitoring;
import dev.heapstone.storage.internal.store.FileStore;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of one start. They are kept after it has ended, for the next to go on with. */
final class Run {
  private static final Duration SECOND = Duration.ofSeconds(1);

  final FileStore store;
  final ObjectGraph graph;
  final Housekeeping housekeeping;
  private final Monitoring monitoring;
  private @Nullable Housekeeper housekeeper;

  Run(FileStore store, ObjectGraph graph, StorageConfiguration configuration) {
    this.store = store;
    this.graph = graph;
    housekeeping = new Housekeeping(store, graph.holdings(), configuration);
    monitoring = new Monitoring(store);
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
  }

  /** May be repeated. */
  void stop() {
    try {
      if (store.isOpen()) {
        housekeeping.close();
        if (housekeeper != null) {
          housekeeper.close();
        }
        monitoring.close();
      }
    } finally {
      graph.close();
      store.close();
    }
  }
}
