package dev.heapstone.storage.internal.index;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.PageLayout;
import dev.heapstone.storage.internal.log.Location;
import org.jspecify.annotations.Nullable;

/**
 * The locations of a range of ids. Its content is in at least one of three forms: unpacked, packed
 * in an index file, or packed in memory if it is small or there is no file to write to.
 */
final class Page {
  static final int BITS = 10;
  static final int SIZE = 1 << BITS;

  /** An id's row is its file, block offset and extent. File 0 means that there is no record. */
  static final PageLayout LAYOUT = new PageLayout(SIZE, 3);

  final long number;

  /** The unpacked rows, while the page is in the {@link PageCache}. */
  int @Nullable [] slots;

  PageFile.@Nullable Place place;
  byte @Nullable [] packed;

  /** The open snapshots that have this page. While there are any, it is copied to be changed. */
  int pins;

  /** Whether the live table no longer has this page. */
  boolean isRetired;

  // The neighbours in the cache's queue.
  @Nullable Page older;
  @Nullable Page newer;

  Page(long number) {
    this.number = number;
  }

  static int position(long id) {
    return (int) id & (SIZE - 1);
  }

  /** A record that lies just after its predecessor's takes two bytes. */
  static byte[] pack(int[] slots) {
    int[] positions = LAYOUT.positions(slots);
    ByteSink out = new ByteSink(3 * positions.length + Directory.SMALL_PAGE);
    int lastPosition = -1;
    int last = -1;
    for (int position : positions) {
      int at = LAYOUT.find(slots, position);
      pack(slots, at, last, position - lastPosition - 1, out);
      lastPosition = position;
      last = at;
    }
    return out.toArray();
  }

  private static void pack(int[] slots, int at, int last, int skipped, ByteSink out) {
    boolean follows =
        last >= 0
            && slots[at] == slots[last]
            && slots[at + 1] == slots[last + 1]
            && slots[at + 2] == following(slots[last + 2], Location.length(slots[at + 2]));
    out.writeUnsigned(skipped * 2L + (follows ? 1 : 0));
    if (follows) {
      out.writeUnsigned(Location.length(slots[at + 2]));
    } else {
      out.writeUnsigned(slots[at]);
      out.writeUnsigned(slots[at + 1]);
      out.writeSigned(slots[at + 2]);
    }
  }

  static int[] unpack(byte[] packed) {
    // An entry takes two bytes or more, and mostly less than ten.
    int[] slots = LAYOUT.newPage(packed.length / 10);
    ByteSource in = new ByteSource(packed);
    for (int last = -1; in.remaining() > 0; ) {
      int head = in.readAtMost(2 * SIZE);
      int position = last + 1 + head / 2;
      boolean follows = head % 2 == 1;
      if (position >= SIZE || (follows && last < 0)) {
        throw new MalformedException("an entry lies outside its page");
      }
      slots = LAYOUT.withRow(slots, position);
      int at = LAYOUT.find(slots, position);
      if (follows) {
        int before = LAYOUT.find(slots, last);
        slots[at] = slots[before];
        slots[at + 1] = slots[before + 1];
        slots[at + 2] = following(slots[before + 2], in.readAtMost(0xFFFF));
      } else {
        slots[at] = in.readAtMost(Integer.MAX_VALUE);
        slots[at + 1] = in.readAtMost(Integer.MAX_VALUE);
        slots[at + 2] = (int) in.readSigned();
      }
      int count = LAYOUT.isFull(slots) ? unpackNeighbours(packed, in.position(), slots, at) : 0;
      in.skip(2L * count);
      last = position + count;
    }
    return slots;
  }

  /**
   * Most entries are two bytes, for a short record of the next id. Returns how many of those
   * follow. The page must be a full one.
   */
  private static int unpackNeighbours(byte[] packed, int from, int[] slots, int last) {
    int most = Math.min((packed.length - from) / 2, (slots.length - last) / 3 - 1);
    int start = following(slots[last + 2], 0);
    for (int i = 0; i < most; i++) {
      int length = packed[from + 2 * i + 1];
      if (packed[from + 2 * i] != 1 || length < 0) {
        return i;
      }
      int at = last + 3 + 3 * i;
      slots[at] = slots[last];
      slots[at + 1] = slots[last + 1];
      slots[at + 2] = start | length;
      start += length << 16;
    }
    return most;
  }

  private static int following(int extent, int length) {
    return Location.smallExtent(Location.start(extent) + Location.length(extent), length);
  }
}
