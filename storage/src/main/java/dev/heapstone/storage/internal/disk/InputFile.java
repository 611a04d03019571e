package dev.heapstone.storage.internal.disk;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** A file as a stream. */
public final class InputFile extends InputStream {
  private final DiskFile file;
  private long position;

  public InputFile(Disk disk, Path path) throws IOException {
    file = disk.open(path, Disk.Mode.READ);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    int count = file.read(position, target, offset, length);
    position += count;
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
