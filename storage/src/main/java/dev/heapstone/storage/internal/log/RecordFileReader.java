package dev.heapstone.storage.internal.log;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link RecordFileWriter} wrote, and notices if its end is missing. */
public final class RecordFileReader implements Closeable {
  /** The body of the present record, until the next call. */
  public final ByteSource body = new ByteSource();

  private final Path path;
  private final long size;
  private final DiskFile file;
  private final UUID storage;
  private final BlockScanner scanner;
  private ByteSource payload = new ByteSource();
  private @Nullable Block block;
  private long id;

  public RecordFileReader(Disk disk, Path path) throws IOException {
    this.path = path;
    size = disk.size(path);
    file = disk.open(path, Disk.Mode.READ);
    try {
      FileHeader header = FileHeader.parse(FileHeader.readBytes(file), path);
      if (header.number() != 0) {
        throw Faults.foreign(path, "it is a file of a storage, and no export");
      }
      storage = header.storageId();
      scanner = new BlockScanner(file, storage, new DataFile(0, 0, size), FileHeader.SIZE);
    } catch (IOException | RuntimeException | Error e) {
      Closer.close(file);
      throw e;
    }
  }

  /** Moves to the next record, or returns false at the end. */
  public boolean next() throws IOException {
    if (payload.remaining() == 0) {
      if (block != null && block.last()) {
        return false;
      }
      nextBlock();
    }
    id = payload.readUnsigned();
    int length = payload.readAtMost((int) Math.min(ByteSink.LIMIT, size));
    if (length <= payload.remaining()) {
      body.reset(payload.array(), payload.skip(length), payload.position());
      return true;
    }
    byte[] whole = new byte[length];
    for (int done = 0; done < length; ) {
      if (payload.remaining() == 0) {
        nextBlock();
      }
      int piece = Math.min(length - done, payload.remaining());
      System.arraycopy(payload.array(), payload.skip(piece), whole, done, piece);
      done += piece;
    }
    body.reset(whole, 0, length);
    return true;
  }

  private void nextBlock() throws IOException {
    Block next = scanner.block();
    if (next == null || (block != null && !commitOf(next).equals(commit()))) {
      throw new StorageException(
          path + " is damaged or cut short at offset " + scanner.offset() + ". Export it again.");
    }
    block = next;
    payload = scanner.payload(next);
    scanner.advance(next.size());
  }

  public long id() {
    return id;
  }

  public UUID storageId() {
    return storage;
  }

  /** Known from the first record on. */
  public History.Position commit() {
    return commitOf(requireNonNull(block));
  }

  private static History.Position commitOf(Block block) {
    return new History.Position(block.sequence(), block.epoch());
  }

  @Override
  public void close() {
    Closer.close(file);
  }
}
