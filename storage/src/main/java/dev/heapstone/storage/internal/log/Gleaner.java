package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds every intact record in a storage's {@link Remains}, but for those of a torn tail. */
public final class Gleaner {
  /** Hears what there is, in no order. */
  public interface Listener {
    void record(long id, long sequence, long address, int extent);

    /** A large record that lacks a piece. */
    void fragment(long id, long sequence);

    /** Bytes that should be a header or blocks, and are not. */
    void damage(String what);

    /** Commits that were never known to be durable, and are left out as a start would. */
    void torn(long first, long last);

    /** A commit that no index covers, and of which only a part or nothing is passed on. */
    void incomplete(long sequence);
  }

  /** A record in pieces, of which {@code missing} bytes are yet to be seen. */
  private record Large(long id, long sequence, long address, int length, int missing) {}

  private final Remains remains;
  private final Listener listener;
  private final Progress progress;
  private final long keep;
  private final long totalBytes;
  private long doneBytes;
  private @Nullable Large large;

  private Gleaner(Remains remains, long keep, Listener listener, Progress progress) {
    this.keep = keep;
    this.remains = remains;
    this.listener = listener;
    this.progress = progress;
    totalBytes = remains.files().stream().mapToLong(DataFile::length).sum();
  }

  public static void run(Remains remains, Listener listener, Progress progress) throws IOException {
    Gleaner gleaner =
        new Gleaner(remains, TailSurvey.lastToKeep(remains, listener), listener, progress);
    for (DataFile file : remains.files()) {
      gleaner.scan(file);
    }
  }

  private void scan(DataFile file) throws IOException {
    Path path = remains.folder().file(file);
    try (DiskFile open = remains.open(file)) {
      byte[] expected = new FileHeader(remains.folder().storageId(), file.number()).toBytes();
      if (!Arrays.equals(FileHeader.readBytes(open), expected)) {
        listener.damage(path + " has a damaged or foreign header.");
      }
      BlockScanner scanner = remains.scanner(open, file, 0);
      for (long intact = scanner.offset(); !scanner.isAtEnd(); ) {
        Block block = scanner.block();
        if (block == null) {
          scanner.advance(1);
          if (scanner.isAtEnd()) {
            skipped(path, intact, scanner.offset());
          }
        } else {
          skipped(path, intact, scanner.offset());
          take(block, scanner.payload(block), Location.address(file.number(), scanner.offset()));
          scanner.advance(block.size());
          intact = scanner.offset();
          progress.report(doneBytes + intact, totalBytes);
        }
      }
    }
    abandonLarge();
    doneBytes += file.length();
  }

  private void skipped(Path file, long from, long to) {
    if (from < to) {
      abandonLarge();
      listener.damage(file + " is damaged at offset " + from + ", for " + (to - from) + " bytes.");
    }
  }

  private void take(Block block, ByteSource payload, long address) {
    if (block.kind() == Block.FURTHER_PIECE) {
      takePiece(block.length());
      return;
    }
    abandonLarge();
    try {
      for (int first = payload.position(); block.sequence() <= keep && payload.remaining() > 0; ) {
        int start = payload.position();
        long id = payload.readUnsigned();
        int body = payload.readAtMost(ByteSink.LIMIT);
        int length = payload.position() - start + body;
        if (block.kind() == Block.FIRST_PIECE) {
          large = new Large(id, block.sequence(), address, length, length - block.length());
          return;
        }
        payload.skip(body);
        listener.record(id, block.sequence(), address, Location.smallExtent(start - first, length));
      }
    } catch (MalformedException e) {
      listener.damage("A block of commit " + block.sequence() + " is malformed: " + e.getMessage());
    }
  }

  private void takePiece(int length) {
    Large open = large;
    if (open == null) {
      return;
    }
    if (open.missing == length) {
      large = null;
      listener.record(open.id, open.sequence, open.address, -open.length);
    } else {
      large = new Large(open.id, open.sequence, open.address, open.length, open.missing - length);
    }
  }

  private void abandonLarge() {
    if (large != null) {
      listener.fragment(large.id, large.sequence);
      large = null;
    }
  }
}
