package dev.heapstone.storage.embedded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A file of a {@link SimulatedDisk}: what a reader sees, what is durable, and the changes between.
 */
final class SimulatedFile {
  /** Small, so that even the writes of a tiny storage tear. */
  private static final int SECTOR = 32;

  /** A write, or without bytes a truncation to the position. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Change(int position, byte[] bytes) {
    byte[] applyTo(byte[] before) {
      if (bytes == null) {
        return Arrays.copyOf(before, position);
      }
      byte[] after = Arrays.copyOf(before, Math.max(before.length, position + bytes.length));
      System.arraycopy(bytes, 0, after, position, bytes.length);
      return after;
    }
  }

  // Neither array is ever changed, so copies share them.
  byte[] content = {};
  private byte[] durable = {};
  private final List<Change> pending = new ArrayList<>();
  int handles;

  static SimulatedFile of(byte[] content) {
    SimulatedFile file = new SimulatedFile();
    file.content = content;
    file.durable = content;
    return file;
  }

  void write(int position, byte[] bytes) {
    change(new Change(position, bytes));
  }

  void truncate(int length) {
    change(new Change(length, null));
  }

  private void change(Change change) {
    pending.add(change);
    content = change.applyTo(content);
  }

  void sync() {
    pending.forEach(change -> durable = change.applyTo(durable));
    pending.clear();
  }

  /** As Linux does, it keeps the written bytes in its cache, and counts them as clean. */
  void failSync() {
    pending.replaceAll(
        change ->
            change.bytes() == null
                ? change
                : new Change(change.position() + change.bytes().length, new byte[0]));
  }

  SimulatedFile copy() {
    SimulatedFile copy = of(durable);
    copy.content = content;
    copy.pending.addAll(pending);
    return copy;
  }

  /** Has none of the changes since the last sync, all of them, some, or some sectors of some. */
  SimulatedFile afterPowerCut(Random random) {
    byte[] left = durable;
    int way = pending.isEmpty() ? 0 : random.nextInt(4);
    for (Change change : pending) {
      if (way == 1 || (way > 1 && random.nextBoolean())) {
        left = change.applyTo(left);
      } else if (way == 3 && change.bytes() != null) {
        left = tear(change, left, random);
      }
    }
    return of(left);
  }

  /** A sector that is lost has its old bytes, or zeros past the old end. */
  private static byte[] tear(Change write, byte[] before, Random random) {
    int end =
        write.position()
            + (random.nextBoolean()
                ? write.bytes().length
                : random.nextInt(write.bytes().length + 1));
    byte[] after = Arrays.copyOf(before, Math.max(before.length, end));
    int lostOneIn = 1 + random.nextInt(8);
    for (int at = write.position(); at < end; ) {
      int next = Math.min(end, (at / SECTOR + 1) * SECTOR);
      if (random.nextInt(lostOneIn) != 0) {
        System.arraycopy(write.bytes(), at - write.position(), after, at, next - at);
      }
      at = next;
    }
    return after;
  }
}
