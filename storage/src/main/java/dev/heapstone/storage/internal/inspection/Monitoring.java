package dev.heapstone.storage.internal.inspection;

import dev.heapstone.storage.internal.backup.ContinuousBackup;
import dev.heapstone.storage.internal.store.FileStore;
import org.jspecify.annotations.Nullable;

/**
 * Shows a store in JMX, if the JVM has that. Setting JMX up is slow, so a start leaves it to the
 * background.
 */
public final class Monitoring implements AutoCloseable {
  private final FileStore store;
  private final @Nullable ContinuousBackup backup;
  private volatile @Nullable Runnable unregister;

  public Monitoring(FileStore store, @Nullable ContinuousBackup backup) {
    this.store = store;
    this.backup = backup;
  }

  /** Does nothing after the first time. */
  public void register() {
    if (unregister == null) {
      unregister = () -> {};
      if (ModuleLayer.boot().findModule("java.management").isPresent()) {
        unregister = StatisticsBean.register(store, backup);
      }
    }
  }

  @Override
  public void close() {
    Runnable action = unregister;
    if (action != null) {
      action.run();
      unregister = () -> {};
    }
  }
}
