package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads a stretch of a data file from front to back. */
final class BlockScanner {
  private static final int LARGEST_BLOCK = Block.HEADER + Block.LARGEST_PAYLOAD;

  private final DiskFile file;
  private final UUID storage;
  private final DataFile stretch;
  private final byte[] window;
  private long windowStart;
  private int windowSize;
  private long offset;

  /** Scans from an offset to the length of {@code stretch}. */
  BlockScanner(DiskFile file, UUID storage, DataFile stretch, long from) {
    this.file = file;
    this.storage = storage;
    this.stretch = stretch;
    window = new byte[(int) Math.min(4 * LARGEST_BLOCK, Math.max(0, stretch.length() - from))];
    windowStart = from;
    offset = from;
  }

  boolean isAtEnd() {
    return offset >= stretch.length();
  }

  long offset() {
    return offset;
  }

  void advance(int bytes) {
    offset += bytes;
  }

  /** The block at the offset, or null if none is intact there. */
  @Nullable Block block() throws IOException {
    if (Math.min(offset + LARGEST_BLOCK, stretch.length()) > windowStart + windowSize) {
      windowStart = offset;
      windowSize =
          file.read(offset, window, 0, (int) Math.min(window.length, stretch.length() - offset));
    }
    return Block.parse(
        window, (int) (offset - windowStart), windowSize, storage, stretch.number(), offset);
  }

  /** Writes the block at the offset to the same place in another file. */
  void copy(Block block, DiskFile target) throws IOException {
    target.write(offset, window, (int) (offset - windowStart), block.size());
  }

  /** The block at the offset, which must be intact. */
  Block intactBlock(Path path) throws IOException {
    Block block = block();
    if (block == null) {
      throw Faults.damaged(path, offset, "the block fails its checksum");
    }
    return block;
  }

  /** The payload of the block at the offset. */
  ByteSource payload(Block block) {
    int start = (int) (offset - windowStart) + Block.HEADER;
    return new ByteSource(window, start, start + block.length());
  }
}
