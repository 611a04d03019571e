package dev.heapstone.storage.internal.log;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/** Reads records at their {@link Location}s, for all threads, with few files open. */
public final class LogReader implements Closeable {
  private static final int MOST_OPEN_FILES = 64;

  private final Folder folder;
  private final Map<Integer, Path> paths = new ConcurrentHashMap<>();

  /** Held only for the call that reads. Nothing else is locked under it. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Map<Integer, DiskFile> open = new LinkedHashMap<>(16, 0.75f, true);
  private boolean closed;

  public LogReader(Folder folder) {
    this.folder = folder;
  }

  /** Makes files known. */
  public void add(List<DataFile> files) {
    for (DataFile file : files) {
      if (!paths.containsKey(file.number())) {
        paths.put(file.number(), folder.file(file));
      }
    }
  }

  /** For one thread and one task. */
  public Session session() {
    return new Session();
  }

  /** Keeps the blocks that it has checked, as neighbours are mostly read together. */
  public final class Session {
    private final long cacheLimit = Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 16);
    private LongMap<byte[]> blocks = new LongMap<>();
    private long cached;

    /** Points {@code body} at the body of the record with this id. */
    public void read(long id, Location location, ByteSource body) {
      int length = Location.length(location.extent);
      if (location.extent < 0) {
        body.reset(readLarge(location.address, length), 0, length);
      } else {
        int start = Block.HEADER + Location.start(location.extent);
        body.reset(block(location.address, start + length), start, start + length);
      }
      try {
        if (body.end() > body.array().length
            || body.readUnsigned() != id
            || body.readUnsigned() != body.remaining()) {
          throw new MalformedException("another record");
        }
      } catch (MalformedException e) {
        throw damaged(location.address, 0, "the block does not hold record " + id);
      }
    }

    private byte[] block(long address, int atLeast) {
      byte[] block = blocks.get(address);
      if (block == null) {
        block = readBlock(address, 0, atLeast);
        if (cached > cacheLimit) {
          blocks = new LongMap<>();
          cached = 0;
        }
        blocks.put(address, block);
        cached += block.length + 64;
      }
      return block;
    }
  }

  private byte[] readLarge(long address, int length) {
    byte[] record = new byte[length];
    long skipped = 0;
    for (int done = 0; done < length; ) {
      int piece = Math.min(length - done, Block.LARGEST_PAYLOAD);
      byte[] block = readBlock(address, skipped, Block.HEADER + piece);
      System.arraycopy(block, Block.HEADER, record, done, piece);
      done += piece;
      skipped += block.length;
    }
    return record;
  }

  /** The checked block that is {@code skipped} bytes after an address. */
  private byte[] readBlock(long address, long skipped, int atLeast) {
    int file = Location.file(address);
    long offset = Location.offset(address) + skipped;
    byte[] bytes = new byte[atLeast];
    int have = read(file, offset, bytes, 0);
    int size = Block.claimedSize(bytes, 0);
    if (size > atLeast) {
      bytes = Arrays.copyOf(bytes, size);
      have += read(file, offset + atLeast, bytes, atLeast);
    }
    if (size < atLeast || Block.parse(bytes, 0, have, folder.storageId(), file, offset) == null) {
      throw damaged(address, skipped, "the block fails its checksum");
    }
    return bytes;
  }

  private int read(int file, long offset, byte[] target, int from) {
    lock.lock();
    try {
      if (closed) {
        throw Faults.shutDown(folder.path());
      }
      return handle(file).read(offset, target, from, target.length - from);
    } catch (IOException e) {
      throw Faults.unreadable(path(file), e);
    } finally {
      lock.unlock();
    }
  }

  private DiskFile handle(int file) throws IOException {
    DiskFile handle = open.get(file);
    if (handle == null) {
      if (open.size() == MOST_OPEN_FILES) {
        Closer.close(open.remove(open.keySet().iterator().next()));
      }
      handle = folder.open(path(file), file, Disk.Mode.READ);
      open.put(file, handle);
    }
    return handle;
  }

  private Path path(int file) {
    return requireNonNull(paths.get(file), "the index names an unknown file");
  }

  private StorageException damaged(long address, long skipped, String what) {
    return Faults.damaged(path(Location.file(address)), Location.offset(address) + skipped, what);
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      open.values().forEach(Closer::close);
      open.clear();
    } finally {
      lock.unlock();
    }
  }
}
