package dev.heapstone.storage.internal.disk;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Closes files whose content does not depend on it. */
public final class Closer {
  private Closer() {}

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
