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
 * to time.
 */
final class SecondLock implements Closeable {
  /** Windows lets nobody read locked bytes, so the lock is on some past the content. */
  static final long PAST_THE_CONTENT = 1 << 30;

  /**
   * A writer renews these one after the other, so there is no gap. Whoever wants to get in asks for
   * all at once.
   */
  static final int BYTES = 2;

  private static final long RENEWAL_NANOS = 50_000_000;

  private final Path file;
  private final FileChannel channel;
  private final @Nullable FileLock[] locks = new FileLock[BYTES];
  private long takenAt;

  private SecondLock(Path file) throws IOException {
    this.file = file;
    channel = FileChannel.open(file, StandardOpenOption.WRITE);
  }

  /** Null if another process has the file. */
  static @Nullable SecondLock tryTake(Path file) throws IOException {
    SecondLock second = new SecondLock(file);
    boolean taken = false;
    try {
      taken = second.isFree() && second.take();
      return taken ? second : null;
    } finally {
      if (!taken) {
        second.close();
      }
    }
  }

  private boolean isFree() throws IOException {
    try (FileLock all = channel.tryLock(PAST_THE_CONTENT, BYTES, false)) {
      return all != null;
    }
  }

  private boolean take() throws IOException {
    for (int i = 0; i < BYTES; i++) {
      FileLock old = locks[i];
      if (old != null) {
        old.release();
      }
      locks[i] = channel.tryLock(PAST_THE_CONTENT + i, 1, false);
      if (locks[i] == null) {
        return false;
      }
    }
    takenAt = System.nanoTime();
    return true;
  }

  /**
   * Takes the lock anew if that is due. Returns false if another process has it, or has deleted the
   * file.
   */
  boolean renew() throws IOException {
    return System.nanoTime() - takenAt < RENEWAL_NANOS
        || !channel.isOpen()
        || (take() && !Files.notExists(file));
  }

  @Override
  public void close() {
    for (FileLock lock : locks) {
      Closer.release(lock);
    }
    Closer.close(channel);
  }
}
