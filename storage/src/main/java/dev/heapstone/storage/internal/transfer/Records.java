package dev.heapstone.storage.internal.transfer;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordSource;
import java.util.stream.IntStream;

/** Records in memory that can be read by id. */
final class Records implements RecordSource {
  final RecordBatch batch = new RecordBatch();
  private final LongMap<Integer> byId = new LongMap<>();
  private int known;

  void add(long id, ByteSource body) {
    batch.begin().writeBytes(body.array(), body.position(), body.remaining());
    batch.end(id);
  }

  long[] ids() {
    return IntStream.range(0, batch.size()).mapToLong(batch::id).toArray();
  }

  @Override
  public boolean read(long id, ByteSource body) {
    for (; known < batch.size(); known++) {
      byId.put(batch.id(known), known);
    }
    Integer record = byId.get(id);
    if (record != null) {
      body.reset(
          batch.bytes(record), batch.start(record), batch.start(record) + batch.length(record));
    }
    return record != null;
  }

  @Override
  public void expect(long[] ids) {}
}
