package dev.heapstone.storage.internal.log;

/**
 * A data file at some commit.
 *
 * @param number unique among all channels, and rising
 * @param length the end of its last block
 */
public record DataFile(int number, int channel, long length) {
  DataFile withLength(long newLength) {
    return new DataFile(number, channel, newLength);
  }
}
