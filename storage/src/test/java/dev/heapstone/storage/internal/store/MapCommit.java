package dev.heapstone.storage.internal.store;

import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A commit of given records, which notes what it is told. */
class MapCommit implements Commit {
  final RecordBatch batch = new RecordBatch();
  final List<String> events = new ArrayList<>();

  MapCommit(Map<Long, ByteBuffer> records) {
    records.forEach(
        (id, body) -> {
          batch.begin().extend(body.remaining()).put(body.duplicate());
          batch.end(id);
        });
  }

  @Override
  public boolean readsStore() {
    return false;
  }

  @Override
  public RecordBatch prepare() {
    events.add("prepared");
    return batch;
  }

  @Override
  public void succeeded() {
    events.add("succeeded");
  }

  @Override
  public void failed() {
    events.add("failed");
  }
}
