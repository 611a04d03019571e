package dev.heapstone.base.internal.bytes;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/** A growing array of bytes to write to. {@link ByteSource} reads them back. */
public final class ByteSink {
  /** The most bytes that a sink holds. */
  public static final int LIMIT = 2_147_000_000;

  private byte[] bytes;
  private int size;

  public ByteSink(int capacity) {
    bytes = new byte[capacity];
  }

  /** The backing array, valid until the next write. */
  public byte[] array() {
    return bytes;
  }

  public int size() {
    return size;
  }

  public void truncate(int newSize) {
    size = Objects.checkIndex(newSize, size + 1);
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  public void writeShort(int value) {
    writeFixed(value, 2);
  }

  public void writeInt(int value) {
    writeFixed(value, 4);
  }

  public void writeLong(long value) {
    writeFixed(value, 8);
  }

  private void writeFixed(long value, int width) {
    ensure(width);
    for (int i = 0; i < width; i++) {
      bytes[size++] = (byte) (value >>> (8 * i));
    }
  }

  /** Seven bits a byte, lowest first. A negative number takes ten bytes. */
  public void writeUnsigned(long value) {
    if ((value & ~0x7FL) == 0 && size < bytes.length) {
      bytes[size++] = (byte) value;
    } else {
      writeSeveralBytes(value);
    }
  }

  private void writeSeveralBytes(long value) {
    ensure(10);
    byte[] target = bytes;
    int at = size;
    while ((value & ~0x7FL) != 0) {
      target[at++] = (byte) (value | 0x80);
      value >>>= 7;
    }
    target[at++] = (byte) value;
    size = at;
  }

  /** The bytes that {@link #writeUnsigned} takes for a value. */
  public static int unsignedSize(long value) {
    return (70 - Long.numberOfLeadingZeros(value | 1)) / 7;
  }

  public void writeSigned(long value) {
    writeUnsigned(zigzag(value));
  }

  /** Maps 0, -1, 1, -2 to 0, 1, 2, 3, so that numbers near zero are short. */
  public static long zigzag(long value) {
    return (value << 1) ^ (value >> 63);
  }

  public void writeBytes(byte[] source, int offset, int length) {
    ensure(length);
    System.arraycopy(source, offset, bytes, size, length);
    size += length;
  }

  /** Appends {@code length} bytes, which the caller must set through the returned view. */
  public ByteBuffer extend(long length) {
    ensure(length);
    ByteBuffer view = ByteBuffer.wrap(bytes, size, (int) length).order(ByteOrder.LITTLE_ENDIAN);
    size += (int) length;
    return view;
  }

  /** Writes a byte for each character, or nothing and returns false if one is above U+00FF. */
  public boolean writeLatin1(String text) {
    int length = text.length();
    ensure(length);
    byte[] target = bytes;
    int at = size;
    for (int i = 0; i < length; i++) {
      char c = text.charAt(i);
      if (c > 0xFF) {
        return false;
      }
      target[at + i] = (byte) c;
    }
    size = at + length;
    return true;
  }

  /** The length in bytes, then each UTF-16 unit as a number: lone surrogates survive. */
  public void writeText(String text) {
    long length = 0;
    for (int i = 0; i < text.length(); i++) {
      length += unsignedSize(text.charAt(i));
    }
    ensure(length);
    writeUnsigned(length);
    for (int i = 0; i < text.length(); i++) {
      writeUnsigned(text.charAt(i));
    }
  }

  private void ensure(long more) {
    if (more > bytes.length - size) {
      grow(size + more);
    }
  }

  private void grow(long needed) {
    if (needed > LIMIT) {
      throw new IllegalArgumentException(
          "it takes at least " + needed + " bytes, and the limit is " + LIMIT);
    }
    bytes = Arrays.copyOf(bytes, (int) Math.min(LIMIT, Math.max(needed + 16, 2L * bytes.length)));
  }
}
