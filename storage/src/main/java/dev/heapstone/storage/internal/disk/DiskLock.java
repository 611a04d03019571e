package dev.heapstone.storage.internal.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A lock on a file. It belongs to the file and not to the name, so it keeps nobody out once the
 * file is deleted or replaced.
 */
public interface DiskLock extends Closeable {
  /** What has become of the locked file. */
  enum State {
    IN_PLACE,
    DELETED,
    /** Another file has its name. */
    REPLACED,

    /** It is in place, but another process has locked or deleted the file of {@link #lockAlso}. */
    TAKEN
  }

  /** Only for an exclusive lock. It needs no file descriptor. */
  State state() throws IOException;

  /**
   * Creates the deleted file of an exclusive lock again, and locks it. Returns false if someone
   * else was first.
   */
  boolean restore() throws IOException;

  /**
   * Locks another, existing file of the same directory in the same mode, or returns null if another
   * process has it. The file can still be read and deleted. On Linux and macOS that lock ends early
   * if this process closes the file anywhere else. A shared one may last as long as this lock.
   */
  @Nullable Closeable lockAlso(Path file) throws IOException;
}
