package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.persistence.internal.records.RecordBatch;
import java.io.IOException;
import java.util.UUID;

/** Packs one channel's share of a commit into blocks. */
final class ShareWriter {
  /** What all blocks of a commit have in common. */
  record Stamp(UUID storage, long sequence, long epoch, long durable, int shares) {}

  private final Channel channel;
  private final ByteSink out;
  private final Stamp stamp;
  private final Placement placement;

  // The open block. It is sealed when the next one is needed, as only then is it not the last.
  private int part = -1;
  private int kind;
  private int start;
  private long offset;
  private int capacity;

  ShareWriter(Channel channel, Stamp stamp, Placement placement) {
    this.channel = channel;
    this.out = channel.buffer;
    this.stamp = stamp;
    this.placement = placement;
  }

  /** Writes a range of a batch, in which at least one record is not dropped. */
  void write(RecordBatch batch, int from, int to) throws IOException {
    for (int record = from; record < to; record++) {
      if (!batch.isDropped(record)) {
        write(batch.id(record), batch.bytes(record), batch.start(record), batch.length(record));
      }
    }
    seal(true);
  }

  private void write(long id, byte[] bytes, int from, int length) throws IOException {
    int framed = ByteSink.unsignedSize(id) + ByteSink.unsignedSize(length) + length;
    boolean large = framed > Block.LARGEST_PAYLOAD;
    if (large || kind != Block.RECORDS || payload() + framed > capacity) {
      seal(false);
      long blocks = (framed - 1L) / Block.LARGEST_PAYLOAD + 1;
      channel.makeRoom(framed + blocks * Block.HEADER);
      open(large ? Block.FIRST_PIECE : Block.RECORDS);
    }
    placement.put(
        id,
        Location.address(channel.file(), offset),
        large ? -framed : Location.smallExtent(payload(), framed));
    out.writeUnsigned(id);
    out.writeUnsigned(length);
    int done = 0;
    while (true) {
      int piece = Math.min(length - done, Block.LARGEST_PAYLOAD - payload());
      out.writeBytes(bytes, from + done, piece);
      done += piece;
      if (done == length) {
        return;
      }
      seal(false);
      channel.drainIfFull();
      open(Block.FURTHER_PIECE);
    }
  }

  private int payload() {
    return out.size() - start - Block.HEADER;
  }

  private void open(int newKind) {
    part++;
    kind = newKind;
    start = out.size();
    offset = channel.end();
    capacity = (int) Math.max(0, Math.min(Block.LARGEST_PAYLOAD, channel.room() - Block.HEADER));
    out.extend(Block.HEADER);
  }

  private void seal(boolean last) {
    if (part >= 0) {
      new Block(
              payload(),
              kind,
              last,
              stamp.sequence(),
              stamp.epoch(),
              stamp.durable(),
              stamp.shares(),
              part)
          .seal(out.array(), start, stamp.storage(), channel.file(), offset);
    }
  }
}
