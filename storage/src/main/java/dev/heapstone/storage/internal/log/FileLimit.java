package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.StorageDataFileEvaluator;
import org.slf4j.LoggerFactory;

/** When a head file is full. No commit fails because the application's evaluator does. */
final class FileLimit {
  final int bytes;
  private final StorageDataFileEvaluator evaluator;
  private volatile boolean hasFailed;

  FileLimit(StorageDataFileEvaluator evaluator) {
    this.evaluator = evaluator;
    bytes = evaluator.fileMaximumSize();
  }

  boolean hasRoom(long length, long more) {
    return length + more <= bytes && !needsRetirement(length);
  }

  private boolean needsRetirement(long length) {
    try {
      return evaluator.needsRetirement(length);
    } catch (RuntimeException e) {
      if (!hasFailed) {
        hasFailed = true;
        LoggerFactory.getLogger(FileLimit.class)
            .error("The evaluator's needsRetirement threw, so the maximum file size decides", e);
      }
      return false;
    }
  }
}
