package dev.heapstone.storage.internal.index;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.internal.log.Location;
import org.jspecify.annotations.Nullable;

/**
 * The locations of a range of ids. Its content is in at least one of three forms: unpacked, packed
 * in an index file, or packed in memory if it is small or there is no file to write to.
 */
final class Page {
  static final int BITS = 10;
  static final int SIZE = 1 << BITS;

  final long number;

  /** Three for each id: file, block offset, extent. File 0 means that there is no record. */
  int @Nullable [] slots;

  PageFile.@Nullable Place place;
  byte @Nullable [] packed;

  /** The open snapshots that have this page. While there are any, it is copied to be changed. */
  int pins;

  Page(long number) {
    this.number = number;
  }

  static int slot(long id) {
    return 3 * ((int) id & (SIZE - 1));
  }

  /** A record that lies just after its predecessor's takes two bytes. */
  static byte[] pack(int[] slots) {
    ByteSink out = new ByteSink(3 * SIZE);
    int last = -3;
    for (int at = 0; at < slots.length; at += 3) {
      if (slots[at] != 0) {
        pack(slots, at, last, out);
        last = at;
      }
    }
    return out.toArray();
  }

  private static void pack(int[] slots, int at, int last, ByteSink out) {
    boolean follows =
        last >= 0
            && slots[at] == slots[last]
            && slots[at + 1] == slots[last + 1]
            && slots[at + 2] == following(slots[last + 2], Location.length(slots[at + 2]));
    out.writeUnsigned((at - last - 3) / 3 * 2L + (follows ? 1 : 0));
    if (follows) {
      out.writeUnsigned(Location.length(slots[at + 2]));
    } else {
      out.writeUnsigned(slots[at]);
      out.writeUnsigned(slots[at + 1]);
      out.writeSigned(slots[at + 2]);
    }
  }

  static int[] unpack(byte[] packed) {
    int[] slots = new int[3 * SIZE];
    ByteSource in = new ByteSource(packed);
    for (int last = -3; in.remaining() > 0; ) {
      int head = in.readAtMost(2 * SIZE);
      int at = last + 3 + head / 2 * 3;
      boolean follows = head % 2 == 1;
      if (at >= slots.length || (follows && last < 0)) {
        throw new MalformedException("an entry lies outside its page");
      }
      slots[at] = follows ? slots[last] : in.readAtMost(Integer.MAX_VALUE);
      slots[at + 1] = follows ? slots[last + 1] : in.readAtMost(Integer.MAX_VALUE);
      slots[at + 2] =
          follows ? following(slots[last + 2], in.readAtMost(0xFFFF)) : (int) in.readSigned();
      int count = unpackNeighbours(packed, in.position(), slots, at);
      in.skip(2L * count);
      last = at + 3 * count;
    }
    return slots;
  }

  /**
   * Most entries are two bytes, for a short record of the next id. Returns how many of those
   * follow.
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
