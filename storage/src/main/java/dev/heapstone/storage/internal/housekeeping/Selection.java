package dev.heapstone.storage.internal.housekeeping;

import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageLiveDataFile;
import dev.heapstone.storage.internal.index.FileUse;
import dev.heapstone.storage.internal.log.DataFile;
import dev.heapstone.storage.internal.store.FileStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Asks the evaluator which files to dissolve. Unless the application has asked for the check, it
 * leaves out those that would only come back as they are, so that no evaluator makes work for ever.
 */
final class Selection {
  /** Packed blocks hold at least this much on average. */
  private static final int PACKED_BLOCK = 8 << 10;

  private record Candidate(FileUse use, boolean isHeadFile) implements StorageLiveDataFile {
    @Override
    public long number() {
      return use.file().number();
    }

    @Override
    public long totalLength() {
      return use.file().length();
    }

    @Override
    public long dataLength() {
      return use.bytes();
    }

    @Override
    public boolean hasSingleEntity() {
      return use.records() == 1;
    }
  }

  final int largest;
  private final int smallest;
  private final FileStore store;
  private final StorageDataFileEvaluator evaluator;

  /**
   * Files below this number were left as they are by a check that copied. Their size is no reason
   * to try again.
   */
  private int checkedBelow;

  /** The next requested check takes these, whatever the evaluator says. Any thread may add one. */
  final Set<Path> damaged = ConcurrentHashMap.newKeySet();

  Selection(FileStore store, StorageDataFileEvaluator evaluator) {
    this.store = store;
    this.evaluator = evaluator;
    smallest = evaluator.fileMinimumSize();
    largest = evaluator.fileMaximumSize();
  }

  /** Those with the least in use first. */
  List<DataFile> pick(boolean onRequest) {
    List<Candidate> picked = new ArrayList<>();
    for (FileUse use : store.index().usage()) {
      Candidate file = new Candidate(use, store.appender().isHead(use.file()));
      boolean isDamaged = onRequest && damaged.remove(store.folder().file(use.file()));
      if (isDamaged || (needsDissolving(file) && (onRequest || gains(file)))) {
        picked.add(file);
      }
    }
    picked.sort(Comparator.comparingDouble(Candidate::dataFillRatio));
    return picked.stream().map(file -> file.use().file()).toList();
  }

  private boolean needsDissolving(Candidate file) {
    try {
      return evaluator.needsDissolving(file);
    } catch (RuntimeException e) {
      throw new StorageException(
          "The evaluator threw " + e + " for " + store.folder().file(file.use().file()), e);
    }
  }

  private boolean gains(Candidate file) {
    long length = file.totalLength();
    if (file.isHeadFile() && length < smallest) {
      return false;
    }
    boolean hasGaps =
        length > DataFile.lengthFor(file.dataLength(), 2 + file.dataLength() / PACKED_BLOCK);
    boolean isOdd = length < smallest || (length > largest && !file.hasSingleEntity());
    return hasGaps || file.dataLength() == 0 || (isOdd && file.number() >= checkedBelow);
  }

  /** A check has copied records. The files that it has filled are as large as they can be made. */
  void copied() {
    checkedBelow =
        store.index().state().files().stream()
                .filter(file -> !store.appender().isHead(file))
                .mapToInt(DataFile::number)
                .max()
                .orElse(0)
            + 1;
  }
}
