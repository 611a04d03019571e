package dev.heapstone.storage.internal.log;

/**
 * Where a record is, in twelve bytes.
 *
 * <p>The <em>address</em> is that of its first block: the file's number in the high half and the
 * offset in the low. No block that starts a record lies past the largest file size, an {@code int}.
 * The <em>extent</em> of a small record is its offset in the payload and its length, 16 bits each.
 * That of a large one is its length, negated. Lengths include the id and the body's length.
 */
public final class Location {
  public long address;
  public int extent;

  public static long address(int file, long offset) {
    return (long) file << 32 | offset;
  }

  public static int file(long address) {
    return (int) (address >>> 32);
  }

  public static int offset(long address) {
    return (int) address;
  }

  public static int smallExtent(int start, int length) {
    return start << 16 | length;
  }

  public static int start(int smallExtent) {
    return smallExtent >>> 16;
  }

  public static int length(int extent) {
    return extent < 0 ? -extent : extent & 0xFFFF;
  }
}
