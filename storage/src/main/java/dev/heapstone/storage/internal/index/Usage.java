package dev.heapstone.storage.internal.index;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.storage.internal.log.DataFile;
import org.jspecify.annotations.Nullable;

/** What the records of a page table take in each data file. */
final class Usage {
  private static final class Share {
    long records;
    long bytes;
  }

  private final LongMap<Share> byFile = new LongMap<>();
  private long bytes;

  // Records come a file at a time.
  private int recentFile;
  private @Nullable Share recent;

  /** Negative figures take records away. */
  void add(int file, long moreRecords, long moreBytes) {
    Share share = recent != null && recentFile == file ? recent : turnTo(file);
    share.records += moreRecords;
    share.bytes += moreBytes;
    bytes += moreBytes;
    if (share.records == 0) {
      byFile.remove(file);
      recent = null;
    }
  }

  private Share turnTo(int file) {
    Share share = byFile.get(file);
    if (share == null) {
      share = new Share();
      byFile.put(file, share);
    }
    recentFile = file;
    recent = share;
    return share;
  }

  void addAll(Usage other) {
    for (long file : other.byFile.sortedKeys()) {
      Share share = requireNonNull(other.byFile.get(file));
      add((int) file, share.records, share.bytes);
    }
  }

  long bytes() {
    return bytes;
  }

  FileUse of(DataFile file) {
    Share share = byFile.get(file.number());
    return share == null ? new FileUse(file, 0, 0) : new FileUse(file, share.records, share.bytes);
  }

  void write(ByteSink out) {
    out.writeUnsigned(byFile.size());
    for (long file : byFile.sortedKeys()) {
      Share share = requireNonNull(byFile.get(file));
      out.writeUnsigned(file);
      out.writeUnsigned(share.records);
      out.writeUnsigned(share.bytes);
    }
  }

  void read(ByteSource in) {
    for (int left = in.readCount(); left > 0; left--) {
      add(in.readAtMost(Integer.MAX_VALUE), in.readUnsigned(), in.readUnsigned());
    }
  }
}
