package dev.heapstone.storage.internal.disk;

import java.io.Closeable;
import java.io.IOException;

/** An open file, for one thread at a time; only {@link #sync} may run beside another call. */
public interface DiskFile extends Closeable {
  /**
   * Returns the number of bytes read, which is below {@code length} only at the end of the file.
   */
  int read(long position, byte[] target, int offset, int length) throws IOException;

  /** If this throws, some of the bytes may have been written. */
  void write(long position, byte[] source, int offset, int length) throws IOException;

  void truncate(long length) throws IOException;

  /** Makes the content and the length durable. */
  void sync() throws IOException;
}
