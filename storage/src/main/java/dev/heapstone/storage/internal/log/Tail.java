package dev.heapstone.storage.internal.log;

import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What one data file has beyond the manifest. */
final class Tail {
  private record Located(Block block, long end) {}

  /** With its length on disk. */
  final DataFile file;

  /** Its settled length, or 0 if it is newer than the manifest. */
  final long settled;

  private final List<Located> blocks = new ArrayList<>();
  private boolean hasHeader = true;
  private long firstBreak = -1;

  private Tail(DataFile file, long settled) {
    this.file = file;
    this.settled = settled;
  }

  /** Searches on after a break, since only later blocks can tell damage from a torn write. */
  static Tail scan(Folder folder, DataFile file, long settled) throws IOException {
    Tail tail = new Tail(file, settled);
    Path path = folder.file(file);
    try (DiskFile open = folder.disk().open(path, Disk.Mode.READ)) {
      byte[] header = FileHeader.readBytes(open);
      if (settled > 0 || FileHeader.isIntact(header)) {
        FileHeader.parse(header, path).expect(folder.storageId(), file.number(), path);
      } else {
        tail.hasHeader = false;
        tail.firstBreak = 0;
      }
      BlockScanner scanner =
          new BlockScanner(open, folder.storageId(), file, Math.max(settled, FileHeader.SIZE));
      while (!scanner.isAtEnd()) {
        Block block = scanner.block();
        if (block != null) {
          tail.blocks.add(new Located(block, scanner.offset() + block.size()));
        } else if (tail.firstBreak < 0) {
          tail.firstBreak = scanner.offset();
        }
        scanner.advance(block == null ? 1 : block.size());
      }
    }
    return tail;
  }

  void addBlocks(List<Verdict.Found> found) {
    for (Located located : blocks) {
      found.add(new Verdict.Found(located.block(), file.channel(), hasHeader));
    }
  }

  /** The offset of the first bytes that are no block, or -1. */
  long firstBreak() {
    return firstBreak;
  }

  /** Whether a block before the first break ends this commit's share, or is of a later commit. */
  boolean getsPastBeforeBreak(long sequence) {
    for (Located located : blocks) {
      Block block = located.block();
      if ((firstBreak < 0 || located.end() <= firstBreak)
          && (block.sequence() > sequence || (block.sequence() == sequence && block.last()))) {
        return true;
      }
    }
    return false;
  }

  /** The length with just the commits up to a sequence; 0 if nothing is left. */
  long lengthUpTo(long sequence) {
    long length = settled;
    for (Located located : blocks) {
      if (located.block().sequence() <= sequence) {
        length = located.end();
      }
    }
    return length;
  }
}
