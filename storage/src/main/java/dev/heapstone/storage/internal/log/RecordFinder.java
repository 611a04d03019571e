package dev.heapstone.storage.internal.log;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Finds the records in a stretch of a data file, a block at a time. It searches on after damage.
 */
public final class RecordFinder implements Closeable {
  private final Path path;
  private final int number;
  private final DamageListener damage;
  private final DiskFile open;
  private final BlockScanner scanner;
  private @Nullable Block block;

  /** From the start of a block, or from 0, to the length of {@code file}. */
  public RecordFinder(Folder folder, DataFile file, long from, DamageListener damage)
      throws IOException {
    path = folder.file(file);
    number = file.number();
    this.damage = damage;
    open = folder.open(path, number, Disk.Mode.READ);
    try {
      long size = Math.min(file.length(), folder.disk().size(path));
      if (size < file.length()) {
        damage.found(path, size, Faults.cutShort(path, size, file.length()));
      }
      scanner =
          new BlockScanner(
              open, folder.storageId(), file.withLength(size), Math.max(from, FileHeader.SIZE));
    } catch (IOException | RuntimeException | Error e) {
      Closer.close(open);
      throw e;
    }
  }

  /** Moves to the next intact block unless it is at one. Returns false at the end. */
  public boolean hasBlock() throws IOException {
    long start = scanner.offset();
    while (block == null && !scanner.isAtEnd()) {
      block = scanner.block();
      if (block == null) {
        if (scanner.offset() == start) {
          report("the block fails its checksum");
        }
        scanner.advance(1);
      }
    }
    return block != null;
  }

  public long offset() {
    return scanner.offset();
  }

  long sequence() {
    return requireNonNull(block).sequence();
  }

  /** Passes on the records that start in the block, and leaves it. Returns their highest id. */
  public long consume(Placement placement) {
    Block current = requireNonNull(block);
    long highestId = 0;
    try {
      if (current.kind() != Block.FURTHER_PIECE) {
        highestId = place(scanner.payload(current), current.kind() == Block.FIRST_PIECE, placement);
      }
    } catch (MalformedException e) {
      report(String.valueOf(e.getMessage()));
    }
    scanner.advance(current.size());
    block = null;
    return highestId;
  }

  private long place(ByteSource in, boolean large, Placement placement) {
    long address = Location.address(number, scanner.offset());
    int payload = in.position();
    long highestId = 0;
    while (in.remaining() > 0) {
      int start = in.position();
      long id = in.readUnsigned();
      int body = in.readAtMost(ByteSink.LIMIT);
      int framed = in.position() - start + body;
      in.skip(large ? in.remaining() : body);
      placement.put(id, address, large ? -framed : Location.smallExtent(start - payload, framed));
      highestId = Math.max(highestId, id);
    }
    return highestId;
  }

  private void report(String what) {
    damage.found(path, scanner.offset(), Faults.damaged(path, scanner.offset(), what));
  }

  @Override
  public void close() {
    Closer.close(open);
  }
}
