package dev.heapstone.storage.internal.transfer;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.storage.StorageException;
import java.util.stream.LongStream;

/** A store with some records laid over it. */
record Preview(RecordStore below, Records above, long highestId) implements RecordStore {
  @Override
  public boolean isOpen() {
    return below.isOpen();
  }

  @Override
  public void checkWritable() {
    throw new StorageException("Nothing can be stored while an import is tried out.");
  }

  @Override
  public long[] catalogIds() {
    return LongStream.concat(
            LongStream.of(below.catalogIds()), LongStream.of(above.ids()).filter(id -> id < 0))
        .toArray();
  }

  @Override
  public RecordSource source() {
    RecordSource stored = below.source();
    return new RecordSource() {
      @Override
      public boolean read(long id, ByteSource body) {
        return above.read(id, body) || stored.read(id, body);
      }

      @Override
      public void expect(long[] ids) {}
    };
  }

  @Override
  public void commit(Commit commit) {
    checkWritable();
  }
}
