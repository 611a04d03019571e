package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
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
  private final long totalBytes;
  private long doneBytes;
  private long keep;
  private @Nullable Large large;

  private Gleaner(Remains remains, Listener listener, Progress progress) {
    this.remains = remains;
    this.listener = listener;
    this.progress = progress;
    totalBytes = remains.files().stream().mapToLong(DataFile::length).sum();
  }

  public static void run(Remains remains, Listener listener, Progress progress) throws IOException {
    Gleaner gleaner = new Gleaner(remains, listener, progress);
    gleaner.judgeTail();
    for (DataFile file : remains.files()) {
      gleaner.scan(file);
    }
  }

  /**
   * Only with a manifest can a tail be called torn: without one, a break may as well be damage to a
   * settled commit, or a hole that dissolving has left.
   */
  private void judgeTail() throws IOException {
    long settled = remains.settled().sequence();
    long durable = settled;
    NavigableMap<Long, List<Verdict.Found>> commits = new TreeMap<>();
    Map<Integer, Long> lengths = remains.settled().lengths();
    for (DataFile file : remains.files()) {
      try (DiskFile open = open(file)) {
        BlockScanner scanner = scanner(open, file, lengths.getOrDefault(file.number(), 0L));
        while (!scanner.isAtEnd()) {
          Block block = scanner.block();
          if (block != null) {
            durable = Math.max(durable, block.durable());
            commits
                .computeIfAbsent(block.sequence(), sequence -> new ArrayList<>(1))
                .add(new Verdict.Found(block, file.channel(), true));
            settled = remains.manifest() == null ? durable : settled;
            commits.headMap(settled, true).clear();
          }
          scanner.advance(block == null ? 1 : block.size());
        }
      }
    }
    long last = commits.isEmpty() ? settled : commits.lastKey();
    for (keep = settled; keep < last; keep++) {
      if (Verdict.of(keep, commits.getOrDefault(keep + 1, List.of())).keep() == keep) {
        if (keep >= durable && remains.manifest() != null) {
          listener.torn(keep + 1, last);
          return;
        }
        listener.incomplete(keep + 1);
      }
    }
  }

  private void scan(DataFile file) throws IOException {
    Path path = remains.folder().file(file);
    try (DiskFile open = open(file)) {
      byte[] expected = new FileHeader(remains.folder().storageId(), file.number()).toBytes();
      if (!Arrays.equals(FileHeader.readBytes(open), expected)) {
        listener.damage(path + " has a damaged or foreign header.");
      }
      BlockScanner scanner = scanner(open, file, 0);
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

  private DiskFile open(DataFile file) throws IOException {
    Folder folder = remains.folder();
    return new ForgivingFile(folder.disk().open(folder.file(file), Disk.Mode.READ));
  }

  private BlockScanner scanner(DiskFile open, DataFile file, long from) {
    return new BlockScanner(
        open, remains.folder().storageId(), file, Math.max(from, FileHeader.SIZE));
  }
}
