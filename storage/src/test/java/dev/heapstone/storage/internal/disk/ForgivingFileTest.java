package dev.heapstone.storage.internal.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ForgivingFileTest {
  /** All ones, but the second sector cannot be read. */
  private static final class BadSector implements DiskFile {
    @Override
    public int read(long position, byte[] target, int offset, int length) throws IOException {
      Arrays.fill(target, offset, offset + length, (byte) 1);
      if (position < 8192 && position + length > 4096) {
        throw new IOException("Input/output error");
      }
      return length;
    }

    @Override
    public void write(long position, byte[] source, int offset, int length) {}

    @Override
    public void truncate(long length) {}

    @Override
    public void sync() {}

    @Override
    public void close() {}
  }

  @Test
  void onlyTheBadSectorReadsAsZeros() {
    byte[] expected = new byte[10_000];
    Arrays.fill(expected, (byte) 1);
    Arrays.fill(expected, 4096 - 36, 8192 - 36, (byte) 0);
    byte[] read = new byte[expected.length];
    assertThat(new ForgivingFile(new BadSector()).read(36, read, 0, read.length)).isEqualTo(10_000);
    assertThat(read).isEqualTo(expected);
  }
}
