package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.UUID;
import java.util.zip.CRC32C;

/** The start of every file. Its layout is the same in all format versions. */
public record FileHeader(UUID storageId, int number) {
  public static final int SIZE = 36;
  static final int VERSION = 1;

  /** "HEAPSTON". */
  private static final long MAGIC = 0x4E4F545350414548L;

  byte[] toBytes() {
    ByteSink out = new ByteSink(SIZE);
    out.writeLong(MAGIC);
    out.writeInt(VERSION);
    out.writeLong(storageId.getMostSignificantBits());
    out.writeLong(storageId.getLeastSignificantBits());
    out.writeInt(number);
    out.writeInt(checksum(out.array(), 0, out.size()));
    return out.toArray();
  }

  /** With zeros for what a short file lacks. */
  static byte[] readBytes(DiskFile file) throws IOException {
    byte[] bytes = new byte[SIZE];
    file.read(0, bytes, 0, SIZE);
    return bytes;
  }

  static boolean isIntact(byte[] bytes) {
    return new ByteSource(bytes, SIZE - 4, SIZE).readInt() == checksum(bytes, 0, SIZE - 4);
  }

  /** What is in the id's place, be the header intact or not. */
  static UUID uncheckedStorageId(byte[] bytes) {
    ByteSource in = new ByteSource(bytes, Long.BYTES + Integer.BYTES, SIZE);
    return new UUID(in.readLong(), in.readLong());
  }

  static FileHeader parse(byte[] bytes, Path file) {
    ByteSource in = new ByteSource(bytes);
    long magic = in.readLong();
    // Zeros, or a start that is nearly right or cut short, are more likely damage than another
    // program's file.
    int zerosAtEnd = Long.numberOfLeadingZeros(magic) / Byte.SIZE * Byte.SIZE;
    if (magic != 0 && Long.bitCount((magic ^ MAGIC) << zerosAtEnd) > Byte.SIZE) {
      throw Faults.foreign(file, "Heapstone did not write it");
    }
    if (magic != MAGIC || !isIntact(bytes)) {
      throw Faults.damaged(file, 0, "its header fails its checksum");
    }
    int version = in.readInt();
    if (version != VERSION) {
      throw Faults.tooNew(file, version);
    }
    return new FileHeader(new UUID(in.readLong(), in.readLong()), in.readInt());
  }

  void expect(UUID expectedStorage, int expectedNumber, Path file) {
    if (!storageId.equals(expectedStorage)) {
      throw Faults.foreign(
          file, "it belongs to storage " + storageId + ", not to " + expectedStorage);
    }
    if (number != expectedNumber) {
      throw Faults.foreign(file, "it was written as file number " + number + ", and renamed");
    }
  }

  /** CRC32C. */
  public static int checksum(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }
}
