package dev.heapstone.storage.embedded;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.graph.ObjectGraph;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps records in memory, so that each of a suite's thousands of collections costs no file. */
final class Memory implements RecordStore, RecordSource {
  private final Map<Long, byte[]> records = new HashMap<>();

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void checkWritable() {}

  @Override
  public long highestId() {
    return records.keySet().stream().reduce(0L, Math::max);
  }

  @Override
  public long[] catalogIds() {
    return records.keySet().stream().mapToLong(id -> id).filter(id -> id < 0).toArray();
  }

  @Override
  public RecordSource source() {
    return this;
  }

  @Override
  public void expect(long[] ids) {}

  @Override
  public boolean read(long id, ByteSource body) {
    byte[] record = records.get(id);
    if (record != null) {
      body.reset(record, 0, record.length);
    }
    return record != null;
  }

  @Override
  public void commit(Commit commit) {
    RecordBatch batch = commit.prepare();
    for (int i = 0; i < batch.size(); i++) {
      records.put(
          batch.id(i),
          Arrays.copyOfRange(batch.bytes(i), batch.start(i), batch.start(i) + batch.length(i)));
    }
    commit.succeeded();
  }

  /** A graph on this that knows no object. */
  ObjectGraph graph() {
    return new ObjectGraph(
        this,
        new EmbeddedStorageConnectionFoundation().settings(List.of(Memory.class.getClassLoader())),
        EmbeddedStorage.Foundation().createEmbeddedStorageManager());
  }
}
