package dev.heapstone.base.internal.bytes;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Reads what a {@link ByteSink} wrote. Reading past the end is a {@link MalformedException}. */
public final class ByteSource {
  private byte[] bytes;
  private int position;
  private int end;

  /** An empty source, to be {@link #reset}. */
  public ByteSource() {
    this(new byte[0]);
  }

  public ByteSource(byte[] bytes) {
    this(bytes, 0, bytes.length);
  }

  public ByteSource(byte[] bytes, int start, int end) {
    this.bytes = bytes;
    this.position = start;
    this.end = end;
  }

  public void reset(byte[] newBytes, int start, int newEnd) {
    bytes = newBytes;
    position = start;
    end = newEnd;
  }

  public byte[] array() {
    return bytes;
  }

  public int position() {
    return position;
  }

  /** Goes back to an earlier {@link #position}. */
  public void rewind(int earlier) {
    position = earlier;
  }

  public int end() {
    return end;
  }

  public int remaining() {
    return end - position;
  }

  /** Moves on by {@code length} bytes, and returns where they start. */
  public int skip(long length) {
    int start = position;
    if (length < 0 || length > end - start) {
      throw new MalformedException(length + " bytes are needed where " + remaining() + " are left");
    }
    position = start + (int) length;
    return start;
  }

  public byte readByte() {
    return bytes[skip(1)];
  }

  public int readUnsignedShort() {
    return (int) readFixed(2);
  }

  public int readInt() {
    return (int) readFixed(4);
  }

  public long readLong() {
    return readFixed(8);
  }

  private long readFixed(int width) {
    int start = skip(width);
    long value = 0;
    for (int i = 0; i < width; i++) {
      value |= (bytes[start + i] & 0xFFL) << (8 * i);
    }
    return value;
  }

  public long readUnsigned() {
    return position < end && bytes[position] >= 0 ? bytes[position++] : readSeveralBytes();
  }

  private long readSeveralBytes() {
    long value = 0;
    int at = position;
    for (int shift = 0; shift < 64 && at < end; shift += 7) {
      byte next = bytes[at++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        position = at;
        return value;
      }
    }
    throw new MalformedException("a number does not end");
  }

  public long readSigned() {
    return unzigzag(readUnsigned());
  }

  /** The inverse of {@link ByteSink#zigzag}. */
  public static long unzigzag(long value) {
    return (value >>> 1) ^ -(value & 1);
  }

  /** An unsigned number that must not exceed {@code limit}. */
  public int readAtMost(int limit) {
    long value = readUnsigned();
    if (value < 0 || value > limit) {
      throw new MalformedException("found " + value + " where the limit is " + limit);
    }
    return (int) value;
  }

  /** The number of things that follow, each of at least one byte: safe to allocate for. */
  public int readCount() {
    return readAtMost(remaining());
  }

  /** Consumes {@code length} bytes and returns a view of them. */
  public ByteBuffer readView(long length) {
    return ByteBuffer.wrap(bytes, skip(length), (int) length).order(ByteOrder.LITTLE_ENDIAN);
  }

  public String readLatin1(long length) {
    int start = skip(length);
    return new String(bytes, start, (int) length, StandardCharsets.ISO_8859_1);
  }

  public String readText() {
    char[] units = new char[readCount()];
    int stop = position + units.length;
    int count = 0;
    while (position < stop) {
      units[count++] = (char) readAtMost(Character.MAX_VALUE);
    }
    return new String(units, 0, count);
  }
}
