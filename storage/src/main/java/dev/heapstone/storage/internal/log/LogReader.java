package dev.heapstone.storage.internal.log;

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

  /** The most that is read before a block's size is known. */
  private static final int FIRST_READ = 512;

  private final Folder folder;
  private final boolean checksHeaders;
  private final Map<Integer, DataFile> files = new ConcurrentHashMap<>();

  /** Held only for the call that reads. Nothing else is locked under it. */
  private final ReentrantLock lock = new ReentrantLock();

  private final Map<Integer, DiskFile> open = new LinkedHashMap<>(16, 0.75f, true);
  private boolean closed;

  public LogReader(Folder folder) {
    this(folder, true);
  }

  /** Reads files with damaged headers too. A block's checksum still tells whose it is. */
  public LogReader(Remains remains) {
    this(remains.folder(), false);
    add(remains.files());
  }

  private LogReader(Folder folder, boolean checksHeaders) {
    this.folder = folder;
    this.checksHeaders = checksHeaders;
  }

  /** Makes files known, or their new lengths. */
  public void add(List<DataFile> grown) {
    for (DataFile file : grown) {
      files.put(file.number(), file);
    }
  }

  /** Closes a file for good, so that it can be deleted. A read of it now fails. */
  public void remove(int file) {
    lock.lock();
    try {
      files.remove(file);
      Closer.close(open.remove(file));
    } finally {
      lock.unlock();
    }
  }

  /** Whether the file of an address is known. */
  public boolean has(long address) {
    return files.containsKey(Location.file(address));
  }

  /** For one thread and one task, which may keep this many bytes in memory. */
  public Session session(long cacheLimit) {
    return new Session(cacheLimit);
  }

  /** Keeps the blocks that it has checked, as neighbours are mostly read together. */
  public final class Session {
    private final long cacheLimit;
    private LongMap<byte[]> blocks = new LongMap<>();
    private long cached;

    private Session(long cacheLimit) {
      this.cacheLimit = cacheLimit;
    }

    /** As {@link #read}, but {@code body} ends with the record's first block. */
    public void readStart(long id, Location location, ByteSource body) {
      if (location.extent >= 0) {
        read(id, location, body);
        return;
      }
      int end = Block.HEADER + Block.LARGEST_PAYLOAD;
      body.reset(readBlock(location.address, 0, end), Block.HEADER, end);
      skipFrame(id, location, body);
    }

    /** Points {@code body} at the body of the record with this id. */
    public void read(long id, Location location, ByteSource body) {
      int length = Location.length(location.extent);
      if (location.extent < 0) {
        body.reset(readLarge(location.address, length), 0, length);
      } else {
        int start = Block.HEADER + Location.start(location.extent);
        body.reset(block(location.address, start + length), start, start + length);
      }
      skipFrame(id, location, body);
    }

    private void skipFrame(long id, Location location, ByteSource body) {
      long end = (long) body.position() + Location.length(location.extent);
      try {
        if (body.end() > body.array().length
            || body.readUnsigned() != id
            || body.readUnsigned() != end - body.position()) {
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
    if (length < 0 || length > known(Location.file(address)).length() - Location.offset(address)) {
      throw damaged(address, 0, "the record is longer than its file");
    }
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
    byte[] bytes = new byte[Math.min(atLeast, FIRST_READ)];
    int have = read(file, offset, bytes, 0);
    int size = Block.claimedSize(bytes, 0);
    if (size > bytes.length) {
      int first = bytes.length;
      bytes = Arrays.copyOf(bytes, size);
      have += read(file, offset + first, bytes, first);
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
      handle =
          checksHeaders
              ? folder.open(path(file), file, Disk.Mode.READ)
              : folder.disk().open(path(file), Disk.Mode.READ);
      open.put(file, handle);
    }
    return handle;
  }

  private Path path(int file) {
    return folder.file(known(file));
  }

  private DataFile known(int number) {
    DataFile file = files.get(number);
    if (file == null) {
      throw new StorageException(
          "The index in "
              + folder.path()
              + " names the data file "
              + number
              + ", which the manifest does not. Delete the index file, and it is rebuilt.");
    }
    return file;
  }

  /** The fault for the block that is {@code skipped} bytes after an address. */
  public StorageException damaged(long address, long skipped, String what) {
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
