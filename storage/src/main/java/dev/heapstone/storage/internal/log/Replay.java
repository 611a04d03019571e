package dev.heapstone.storage.internal.log;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds the records between two states of the log, in the order of their commits. */
public final class Replay {
  private Replay() {}

  /** Returns the highest id. Every byte must be intact. */
  public static long run(Folder folder, LogState from, LogState to, Placement placement)
      throws IOException {
    Map<Integer, Long> known = from.lengths();
    Map<Integer, Cursor> cursors = new TreeMap<>();
    for (DataFile file : to.files()) {
      if (file.length() > known.getOrDefault(file.number(), 0L)) {
        cursors
            .computeIfAbsent(file.channel(), channel -> new Cursor(folder, known))
            .files
            .add(file);
      }
    }
    long highestId = from.highestId();
    try {
      while (true) {
        Cursor oldest = null;
        for (Cursor cursor : cursors.values()) {
          if (cursor.hasBlock() && (oldest == null || cursor.sequence() < oldest.sequence())) {
            oldest = cursor;
          }
        }
        if (oldest == null) {
          return highestId;
        }
        highestId = Math.max(highestId, oldest.consume(placement));
      }
    } finally {
      cursors.values().forEach(Cursor::close);
    }
  }

  /** Within a channel, sequences never fall. */
  private static final class Cursor {
    final Deque<DataFile> files = new ArrayDeque<>();
    private final Folder folder;
    private final Map<Integer, Long> known;
    private @Nullable DiskFile open;
    private @Nullable BlockScanner scanner;
    private @Nullable Block block;

    Cursor(Folder folder, Map<Integer, Long> known) {
      this.folder = folder;
      this.known = known;
    }

    boolean hasBlock() throws IOException {
      while (block == null && !files.isEmpty()) {
        DataFile file = files.getFirst();
        if (scanner == null) {
          open = folder.open(folder.file(file), file.number(), Disk.Mode.READ);
          long from = known.getOrDefault(file.number(), (long) FileHeader.SIZE);
          scanner = new BlockScanner(open, folder.storageId(), file, from);
        }
        if (scanner.isAtEnd()) {
          close();
          files.removeFirst();
        } else {
          block = scanner.block();
          if (block == null) {
            throw Faults.damaged(
                folder.file(file), scanner.offset(), "the block fails its checksum");
          }
        }
      }
      return block != null;
    }

    long sequence() {
      return requireNonNull(block).sequence();
    }

    /** Returns the highest id in the block. */
    long consume(Placement placement) {
      Block current = requireNonNull(block);
      BlockScanner at = requireNonNull(scanner);
      long address = Location.address(files.getFirst().number(), at.offset());
      long highestId = 0;
      try {
        if (current.kind() != Block.FURTHER_PIECE) {
          highestId = place(at.payload(current), current.kind(), address, placement);
        }
      } catch (MalformedException e) {
        throw Faults.damaged(
            folder.file(files.getFirst()), at.offset(), String.valueOf(e.getMessage()));
      }
      at.advance(current.size());
      block = null;
      return highestId;
    }

    private static long place(ByteSource in, int kind, long address, Placement placement) {
      int payload = in.position();
      long highestId = 0;
      while (in.remaining() > 0) {
        int start = in.position();
        long id = in.readUnsigned();
        int body = in.readAtMost(ByteSink.LIMIT);
        int framed = in.position() - start + body;
        boolean large = kind == Block.FIRST_PIECE;
        in.skip(large ? in.remaining() : body);
        placement.put(id, address, large ? -framed : Location.smallExtent(start - payload, framed));
        highestId = Math.max(highestId, id);
      }
      return highestId;
    }

    void close() {
      Closer.close(open);
      open = null;
      scanner = null;
    }
  }
}
