package dev.heapstone.storage.internal.log;

/**
 * A data file at some commit.
 *
 * @param number unique among all channels, and rising
 * @param length the end of its last block
 */
public record DataFile(int number, int channel, long length) {
  /** The length of a file that has {@code bytes} of records in so many blocks. */
  public static long lengthFor(long bytes, long blocks) {
    return FileHeader.SIZE + blocks * Block.HEADER + bytes;
  }

  DataFile withLength(long newLength) {
    return new DataFile(number, channel, newLength);
  }
}
