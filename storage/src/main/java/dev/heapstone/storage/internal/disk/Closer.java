package dev.heapstone.storage.internal.disk;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Closes files whose content does not depend on it. */
public final class Closer {
  private Closer() {}

  /**
   * Releases a lock before its channel is closed. If the heap runs out, this throws and can be
   * repeated, which closing a channel cannot.
   */
  static void release(@Nullable FileLock lock) {
    try {
      if (lock != null && lock.isValid()) {
        lock.release();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(Closer.class).debug("A lock ends only when its file is closed", e);
    }
  }

  /** A failure is logged, so that whatever else is open still gets closed. */
  public static void close(@Nullable Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(Closer.class).warn("A file could not be closed", e);
    } catch (OutOfMemoryError e) {
      // A descriptor may leak, which does less harm than to make finished work look failed.
    }
  }
}
