package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import java.util.ArrayList;
import java.util.List;

/**
 * The last commit of each earlier opening that made one, oldest first. Sequences recur after a
 * restore, and this tells a storage's own past from a branch that it has left.
 */
public record History(List<Position> ends) {
  static final History NONE = new History(List.of());

  /** Older openings are forgotten, so that a manifest stays small. */
  public static final int LONGEST = 4096;

  /** A commit of any copy of a storage. */
  public record Position(long sequence, long epoch) {}

  /** This history, once a commit in the epoch {@code next} has followed another. */
  public History after(long sequence, long epoch, long next) {
    if (sequence == 0 || epoch == next) {
      return this;
    }
    List<Position> longer =
        new ArrayList<>(ends.subList(ends.size() < LONGEST ? 0 : 1, ends.size()));
    longer.add(new Position(sequence, epoch));
    return new History(longer);
  }

  static History read(ByteSource in) {
    List<Position> ends = new ArrayList<>();
    for (int left = in.readCount(); left > 0; left--) {
      ends.add(new Position(in.readUnsigned(), in.readLong()));
    }
    return new History(ends);
  }

  void write(ByteSink out) {
    out.writeUnsigned(ends.size());
    for (Position end : ends) {
      out.writeUnsigned(end.sequence());
      out.writeLong(end.epoch());
    }
  }
}
