package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.internal.store.FileStore;
import java.nio.file.Path;

/**
 * Knows when to check the files: once after the start, and then after each commit or collection.
 */
final class Dissolver extends Chore {
  private final FileStore store;
  private final Collector collector;
  private final Selection selection;
  private final Disposal disposal;
  private final long fileSize;
  private long committedAtStart;

  /** The bytes that were committed before the last finished round began. */
  private volatile long dealtWith;

  Dissolver(FileStore store, StorageConfiguration configuration, Collector collector) {
    this.store = store;
    this.collector = collector;
    selection = new Selection(store, configuration.dataFileEvaluator());
    disposal = new Disposal(store, configuration.fileProvider().deletionDirectory());
    fileSize = configuration.dataFileEvaluator().fileMaximumSize();
  }

  @Override
  long changes() {
    return 1 + store.appender().committed() + collector.frees();
  }

  @Override
  Round newRound(boolean onRequest) {
    committedAtStart = store.appender().committed();
    return new FileCheck(store, selection, disposal, onRequest);
  }

  @Override
  boolean hasLeftovers() {
    return disposal.isReleased();
  }

  @Override
  double lag(long recent) {
    long unchecked = store.appender().committed() - recent - dealtWith;
    return (double) unchecked / (store.index().liveBytes() / 16 + fileSize);
  }

  @Override
  void ended(boolean failed) {
    dealtWith = failed ? store.appender().committed() : committedAtStart;
  }

  /** Deletes the files that are dissolved already. The next start finds those that it cannot. */
  void finish() {
    disposal.run(false);
  }

  void noteDamage(Path file) {
    selection.damaged.add(file);
  }
}
