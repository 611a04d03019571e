package dev.heapstone.persistence.internal.records;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.RunList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Encoded records, packed into chunks so that there is no object for each. */
public final class RecordBatch {
  private static final int CHUNK_BYTES = 256 << 10;

  private final List<ByteSink> chunks = new ArrayList<>(1);
  private final RunList ids = new RunList(1);

  /** For each record, the number of its chunk in the high half and its end in the low half. */
  private final LongList ends = new LongList();

  private final BitSet dropped = new BitSet(0);

  /** Starts a record: its body is what is written to the result until {@link #end}. */
  public ByteSink begin() {
    if (chunks.isEmpty()) {
      chunks.add(new ByteSink(128));
    } else if (lastChunk().size() >= CHUNK_BYTES) {
      chunks.add(new ByteSink(CHUNK_BYTES + CHUNK_BYTES / 8));
    }
    return lastChunk();
  }

  public void end(long id) {
    ends.add((long) (chunks.size() - 1) << 32 | lastChunk().size());
    ids.add(id);
  }

  private ByteSink lastChunk() {
    return chunks.get(chunks.size() - 1);
  }

  /** The number of records, dropped ones included. */
  public int size() {
    return ids.size();
  }

  public long id(int record) {
    return ids.get(record);
  }

  /** The first record from which the ids count up to this one's. */
  public int runStart(int record) {
    return ids.runStart(record);
  }

  /** The bytes of all bodies, dropped ones included. */
  public long bodyBytes() {
    if (size() == 0) {
      return 0;
    }
    long bytes = (int) ends.last();
    for (ByteSink full : chunks.subList(0, chunk(size() - 1))) {
      bytes += full.size();
    }
    return bytes;
  }

  public byte[] bytes(int record) {
    return chunks.get(chunk(record)).array();
  }

  public int start(int record) {
    return record > 0 && chunk(record - 1) == chunk(record) ? (int) ends.get(record - 1) : 0;
  }

  public int length(int record) {
    return (int) ends.get(record) - start(record);
  }

  /** Whether a record has the bytes that are left in a source. */
  public boolean hasBody(int record, ByteSource other) {
    int start = start(record);
    return Arrays.equals(
        other.array(), other.position(), other.end(), bytes(record), start, start + length(record));
  }

  private int chunk(int record) {
    return (int) (ends.get(record) >>> 32);
  }

  /** Marks a record as not to be written. */
  public void drop(int record) {
    dropped.set(record);
  }

  /** The first dropped record from this one on, or -1. */
  public int nextDropped(int record) {
    return dropped.nextSetBit(record);
  }

  public boolean isDropped(int record) {
    return dropped.get(record);
  }

  /** Keeps the first records, and none of them dropped. A record that was only begun goes too. */
  public void reset(int size) {
    ids.truncate(size);
    ends.truncate(size);
    dropped.clear();
    for (int kept = size == 0 ? 0 : chunk(size - 1) + 1; chunks.size() > kept; ) {
      chunks.remove(chunks.size() - 1);
    }
    if (size > 0) {
      lastChunk().truncate((int) ends.last());
    }
  }
}
