package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The header of a block, the unit that is checksummed. A commit has a share in each of one or more
 * channels, and a share is a run of blocks.
 *
 * @param length of the payload
 * @param kind {@link #RECORDS}, {@link #FIRST_PIECE} or {@link #FURTHER_PIECE}
 * @param last whether it ends its share
 * @param durable the last commit that was known to be durable when this was written
 * @param shares in how many channels the commit is
 * @param part its place in its share, from 0
 */
record Block(
    int length,
    int kind,
    boolean last,
    long sequence,
    long epoch,
    long durable,
    int shares,
    int part) {
  static final int HEADER = 37;
  static final int LARGEST_PAYLOAD = 32 << 10;

  /** Whole records. */
  static final int RECORDS = 1;

  /** The start of a record that no block can hold. */
  static final int FIRST_PIECE = 2;

  static final int FURTHER_PIECE = 3;

  private static final int LAST = 0x80;

  int size() {
    return HEADER + length;
  }

  /** Writes this header in front of its payload. */
  void seal(byte[] bytes, int at, UUID storage, int file, long offset) {
    ByteBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(at + 4);
    out.putShort((short) length).put((byte) (kind | (last ? LAST : 0)));
    out.putLong(sequence).putLong(epoch).putLong(durable).putShort((short) shares).putInt(part);
    out.putInt(at, checksum(bytes, at, size(), storage, file, offset));
  }

  /** The size that the header at a position claims, or 0 if no block could have it. */
  static int claimedSize(byte[] bytes, int at) {
    int length = (bytes[at + 4] & 0xFF) | (bytes[at + 5] & 0xFF) << 8;
    int kind = bytes[at + 6] & ~LAST & 0xFF;
    // The top bytes of the two sequences are zero, which spares a search most checksums.
    boolean plausible =
        kind >= RECORDS && kind <= FURTHER_PIECE && bytes[at + 14] == 0 && bytes[at + 30] == 0;
    return plausible && length > 0 && length <= LARGEST_PAYLOAD ? HEADER + length : 0;
  }

  /** The block that starts at a position, or null unless it is whole and was written just there. */
  static @Nullable Block parse(byte[] bytes, int at, int end, UUID storage, int file, long offset) {
    int size = end - at < HEADER ? 0 : claimedSize(bytes, at);
    if (size == 0 || size > end - at) {
      return null;
    }
    ByteSource in = new ByteSource(bytes, at, end);
    if (in.readInt() != checksum(bytes, at, size, storage, file, offset)) {
      return null;
    }
    int length = in.readUnsignedShort();
    int flags = in.readByte() & 0xFF;
    return new Block(
        length,
        flags & ~LAST,
        (flags & LAST) != 0,
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readUnsignedShort(),
        in.readInt());
  }

  /** It covers the block's place, so that a block stored as data or misdirected does not parse. */
  private static int checksum(byte[] bytes, int at, int size, UUID storage, int file, long offset) {
    ByteSink place = new ByteSink(20);
    place.writeLong(storage.getLeastSignificantBits());
    place.writeInt(file);
    place.writeLong(offset);
    CRC32C crc = new CRC32C();
    crc.update(place.array(), 0, place.size());
    crc.update(bytes, at + 4, size - 4);
    return (int) crc.getValue();
  }
}
