package dev.heapstone.storage.internal.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A writer's lock on a file beside its lock file.
 *
 * <p>On Linux and macOS, a process loses its locks on a file without notice if it closes that file
 * anywhere, as an application does that copies its own folder. So this lock is taken anew from time
 * to time. No other process meets the gap while the lock file keeps it out.
 */
final class SecondLock implements Closeable {
  /** Windows lets nobody read locked bytes, so the lock is on one past the content. */
  static final long PAST_THE_CONTENT = 1 << 30;

  private static final long RENEWAL_NANOS = 50_000_000;

  private final Path file;
  private final FileChannel channel;
  private @Nullable FileLock lock;
  private long takenAt;

  private SecondLock(Path file) throws IOException {
    this.file = file;
    channel = FileChannel.open(file, StandardOpenOption.WRITE);
  }

  /** Null if another process has the file. */
  static @Nullable SecondLock tryTake(Path file) throws IOException {
    SecondLock second = new SecondLock(file);
    try {
      return second.take() ? second : null;
    } finally {
      if (second.lock == null) {
        second.close();
      }
    }
  }

  private boolean take() throws IOException {
    release();
    lock = channel.tryLock(PAST_THE_CONTENT, 1, false);
    takenAt = System.nanoTime();
    return lock != null;
  }

  private void release() throws IOException {
    if (lock != null) {
      lock.release();
      lock = null;
    }
  }

  /**
   * Takes the lock anew if that is due. Returns false if another process has it, or has deleted the
   * file.
   */
  boolean renew() throws IOException {
    boolean isFresh = lock != null && System.nanoTime() - takenAt < RENEWAL_NANOS;
    return isFresh || !channel.isOpen() || (take() && !Files.notExists(file));
  }

  @Override
  public void close() throws IOException {
    release();
    channel.close();
  }
}
