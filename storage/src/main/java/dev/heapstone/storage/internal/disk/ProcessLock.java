package dev.heapstone.storage.internal.disk;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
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
 * one is of no concern.
 */
final class ProcessLock {
  private static final ReentrantLock LOCK = new ReentrantLock();

  /** The JVM refuses overlapping locks even if they are shared, so readers share one. */
  private static final Map<Path, ProcessLock> SHARED = new HashMap<>();

  private final Path file;
  private final Deque<FileChannel> channels = new ArrayDeque<>();
  private int holders;

  private ProcessLock(Path file) {
    this.file = file;
  }

  static @Nullable Closeable acquire(Path file, boolean shared) throws IOException {
    Path directory = requireNonNull(file.toAbsolutePath().getParent()).toRealPath();
    Path real = directory.resolve(file.getFileName());
    if (!shared) {
      // Under no lock of ours, so that a folder that hangs holds up no other.
      ProcessLock lock = new ProcessLock(real);
      return lock.take(directory, false) ? lock::closeChannels : null;
    }
    LOCK.lock();
    try {
      ProcessLock lock = SHARED.get(real);
      if (lock == null) {
        lock = new ProcessLock(real);
        if (!lock.take(directory, true)) {
          return null;
        }
        SHARED.put(real, lock);
      }
      lock.holders++;
      return lock::release;
    } finally {
      LOCK.unlock();
    }
  }

  private boolean take(Path directory, boolean shared) throws IOException {
    boolean taken = false;
    try {
      enterJvmTable(directory);
      if (shared) {
        // A copy of a storage may lack the file. No writer has it then, and none may be created.
        taken = Files.notExists(file) || tryLock(file, true, StandardOpenOption.READ);
      } else {
        taken = tryLock(file, false, StandardOpenOption.WRITE, StandardOpenOption.CREATE);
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
      tryLock(directory, true, StandardOpenOption.READ);
    } catch (IOException e) {
      // Windows cannot open a directory. Its locks belong to a descriptor, so it needs no guard.
      closeChannels();
    }
  }

  private boolean tryLock(Path path, boolean shared, StandardOpenOption... options)
      throws IOException {
    FileChannel channel = FileChannel.open(path, options);
    channels.push(channel);
    return channel.tryLock(0, Long.MAX_VALUE, shared) != null;
  }

  private void release() throws IOException {
    LOCK.lock();
    try {
      if (--holders == 0) {
        SHARED.remove(file, this);
        closeChannels();
      }
    } finally {
      LOCK.unlock();
    }
  }

  /** The file first, and then its guard. */
  private void closeChannels() throws IOException {
    while (!channels.isEmpty()) {
      channels.pop().close();
    }
  }
}
