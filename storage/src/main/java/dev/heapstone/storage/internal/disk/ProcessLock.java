package dev.heapstone.storage.internal.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The operating system's lock on a file.
 *
 * <p>POSIX drops a process's lock when the process closes any descriptor of the file. So a second
 * opener in this JVM must be turned away before it opens the file, even if it comes through a link
 * or from another class loader. The JVM keeps one table of its file locks, by inode, and a lock on
 * the <em>directory</em> serves as an entry in that table. What the operating system does with that
 * one is of no concern. On Windows a lock belongs to a descriptor, and needs no such guard.
 */
final class ProcessLock implements DiskLock {
  private static final ReentrantLock LOCK = new ReentrantLock();

  /** The JVM refuses overlapping locks even if they are shared, so readers share one. */
  private static final Map<Path, ProcessLock> SHARED = new HashMap<>();

  private final Path file;
  private final boolean shared;
  private final Deque<FileChannel> channels = new ArrayDeque<>();
  private final Deque<FileLock> locks = new ArrayDeque<>();
  private final Map<Path, FileLock> readersLocks = new HashMap<>();
  private int holders;

  /** A writer's latest {@link #lockAlso}. */
  private @Nullable SecondLock second;

  /** The device and inode of the file under an exclusive lock. Windows tells none. */
  private @Nullable Object identity;

  private ProcessLock(Path file, boolean shared) {
    this.file = file;
    this.shared = shared;
  }

  static @Nullable DiskLock acquire(Path file, boolean shared) throws IOException {
    Path directory = requireNonNull(file.toAbsolutePath().getParent()).toRealPath();
    Path real = directory.resolve(file.getFileName());
    if (!shared) {
      // Under no lock of ours, so that a folder that hangs holds up no other.
      ProcessLock lock = new ProcessLock(real, false);
      return lock.take(directory) ? lock : null;
    }
    LOCK.lock();
    try {
      ProcessLock lock = SHARED.get(real);
      if (lock == null) {
        lock = new ProcessLock(real, true);
        if (!lock.take(directory)) {
          return null;
        }
        SHARED.put(real, lock);
      }
      lock.holders++;
      return lock;
    } finally {
      LOCK.unlock();
    }
  }

  private boolean take(Path directory) throws IOException {
    boolean taken = false;
    try {
      if (!SystemErrors.IS_WINDOWS) {
        enterJvmTable(directory);
      }
      if (shared) {
        // A copy of a storage may lack the file, and a reader must not create it.
        taken = Files.notExists(file) || tryLock(FileChannel.open(file, READ));
      } else if (SystemErrors.IS_WINDOWS) {
        // Windows lets nobody delete or replace a file that was opened in this way.
        taken = tryLock(new RandomAccessFile(file.toFile(), "rw").getChannel());
      } else {
        taken = lockAndIdentify(FileChannel.open(file, WRITE, CREATE));
      }
      return taken;
    } catch (OverlappingFileLockException e) {
      return false;
    } finally {
      if (!taken) {
        closeChannels();
      }
    }
  }

  private void enterJvmTable(Path directory) throws IOException {
    try {
      channels.push(FileChannel.open(directory, READ));
      FileLock lock = channels.getFirst().tryLock(0, Long.MAX_VALUE, true);
      if (lock != null) {
        locks.push(lock);
      }
    } catch (IOException e) {
      if (SystemErrors.ofOpening(e) instanceof NoDescriptorException shortage) {
        throw shortage;
      }
      // Some file systems lock no directory.
      closeChannels();
    }
  }

  private boolean tryLock(FileChannel channel) throws IOException {
    channels.push(channel);
    FileLock lock = channel.tryLock(0, Long.MAX_VALUE, shared);
    if (lock != null) {
      locks.push(lock);
    }
    return lock != null;
  }

  private boolean lockAndIdentify(FileChannel channel) throws IOException {
    if (!tryLock(channel)) {
      return false;
    }
    identity = identify();
    return true;
  }

  private @Nullable Object identify() throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  @Override
  public State state() throws IOException {
    try {
      if (identity != null && !identity.equals(identify())) {
        return State.REPLACED;
      }
      return identity == null || second == null || second.renew() ? State.IN_PLACE : State.TAKEN;
    } catch (NoSuchFileException e) {
      return State.DELETED;
    }
  }

  @Override
  public boolean restore() throws IOException {
    try {
      FileChannel created = FileChannel.open(file, WRITE, CREATE_NEW);
      try {
        Closer.close(channels.pop());
        return lockAndIdentify(created);
      } catch (IOException | RuntimeException | Error e) {
        // Or else the next look would take it for another writer's.
        Files.deleteIfExists(file);
        throw e;
      }
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }

  @Override
  public @Nullable Closeable lockAlso(Path other) throws IOException {
    try {
      return shared ? lockAlsoAsReader(other) : lockAlsoAsWriter(other);
    } catch (OverlappingFileLockException e) {
      return null;
    } catch (IOException e) {
      throw SystemErrors.ofOpening(e);
    }
  }

  private @Nullable Closeable lockAlsoAsWriter(Path other) throws IOException {
    SecondLock lock = SecondLock.tryTake(other);
    second = lock != null ? lock : second;
    return lock;
  }

  /** This JVM's readers share the lock, which ends when the last of them has closed. */
  private @Nullable Closeable lockAlsoAsReader(Path other) throws IOException {
    LOCK.lock();
    try {
      FileLock lock = readersLocks.remove(other.getFileName());
      FileChannel channel;
      if (lock == null) {
        channel = FileChannel.open(other, READ);
        channels.push(channel);
      } else {
        // It is taken anew, since the caller may have read and closed the file, and so ended it.
        channel = lock.channel();
        lock.release();
      }
      lock = channel.tryLock(SecondLock.PAST_THE_CONTENT, SecondLock.BYTES, true);
      if (lock == null) {
        return null;
      }
      readersLocks.put(other.getFileName(), lock);
      return () -> {};
    } finally {
      LOCK.unlock();
    }
  }

  @Override
  public void close() throws IOException {
    if (!shared) {
      closeChannels();
      return;
    }
    LOCK.lock();
    try {
      if (holders == 0 || --holders == 0) {
        SHARED.remove(file, this);
        closeChannels();
      }
    } finally {
      LOCK.unlock();
    }
  }

  /** The file first, and then its guard. It can be repeated if the heap runs out. */
  private void closeChannels() throws IOException {
    for (; !locks.isEmpty(); locks.pop()) {
      Closer.release(locks.getFirst());
    }
    while (!channels.isEmpty()) {
      channels.pop().close();
    }
  }
}
