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

  /** Copies {@code length} bytes from a position to one in a file, which may be the same. */
  default void copy(long from, DiskFile target, long to, long length) throws IOException {
    byte[] buffer = new byte[(int) Math.min(1 << 16, length)];
    for (long done = 0; done < length; done += buffer.length) {
      int count = read(from + done, buffer, 0, (int) Math.min(buffer.length, length - done));
      target.write(to + done, buffer, 0, count);
    }
  }
}
