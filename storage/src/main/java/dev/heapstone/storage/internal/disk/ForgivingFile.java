package dev.heapstone.storage.internal.disk;

import java.io.IOException;
import java.util.Arrays;

/** Reads zeros, which never parse, in place of the sectors that the disk cannot read. */
public record ForgivingFile(DiskFile file) implements DiskFile {
  private static final int SECTOR = 4096;

  @Override
  public int read(long position, byte[] target, int offset, int length) {
    try {
      return file.read(position, target, offset, length);
    } catch (IOException e) {
      for (int done = 0; done < length; ) {
        int count = (int) Math.min(length - done, SECTOR - (position + done) % SECTOR);
        readOrZero(position + done, target, offset + done, count);
        done += count;
      }
      return length;
    }
  }

  private void readOrZero(long position, byte[] target, int offset, int length) {
    int read;
    try {
      read = file.read(position, target, offset, length);
    } catch (IOException e) {
      read = 0;
    }
    Arrays.fill(target, offset + read, offset + length, (byte) 0);
  }

  @Override
  public void write(long position, byte[] source, int offset, int length) throws IOException {
    file.write(position, source, offset, length);
  }

  @Override
  public void truncate(long length) throws IOException {
    file.truncate(length);
  }

  @Override
  public void sync() throws IOException {
    file.sync();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
