package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.StorageTypeStatistics;
import dev.heapstone.storage.internal.index.Index;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogWriter;
import dev.heapstone.storage.internal.log.Placements;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerifyTest extends SimulatedTestBase {
  private void commit(long id, int... body) {
    RecordBatch batch = new RecordBatch();
    ByteSink out = batch.begin();
    Arrays.stream(body).forEach(out::writeUnsigned);
    batch.end(id);
    storage
        .started()
        .store
        .commit(
            new Commit() {
              @Override
              public boolean readsStore() {
                return false;
              }

              @Override
              public RecordBatch prepare() {
                return batch;
              }

              @Override
              public void succeeded() {}

              @Override
              public void failed() {}
            });
  }

  @Test
  void reportsEveryDamagedBlockAndEveryLostRecord() {
    restart();
    List<Long> ids = new ArrayList<>();
    List<Path> files = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      int[] array = new int[1000];
      add(Lazy.Reference(array));
      ids.add(storage.store(array));
      files.add(
          Path.of(
              storage.createStorageStatistics().channelStatistics().get(0).files().stream()
                  .reduce((a, b) -> b)
                  .orElseThrow()
                  .file()));
    }
    storage.shutdown();
    flip(files.get(0), 500);
    flip(files.get(2), 0);
    damaged = true;
    restart();
    assertThat(storage.verify())
        .extracting(StorageFinding::file, StorageFinding::offset, StorageFinding::objectId)
        .containsExactly(
            tuple(files.get(0), 36L, 0L),
            tuple(files.get(2), 0L, 0L),
            tuple(files.get(0), 36L, ids.get(0)),
            tuple(files.get(2), 36L, ids.get(2)));
  }

  @Test
  void reportsAReferenceToNothingAndAMalformedRecord() {
    restart();
    damaged = true;
    long id = storage.storeRoot();
    // The root's type, one row, and the entity whose id is 5 above.
    commit(id, Catalog.FIRST_TYPE, 1, 5 << 3 | 1);
    commit(id + 1, 99);
    assertThat(storage.verify())
        .extracting(StorageFinding::message)
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .contains(".dat at offset", "record 1 refers to 6, which has no record"),
            second -> assertThat(second).contains("record 2", "type 99 has no definition"));
  }

  @Test
  void reportsAnIndexThatDisagreesWithTheLog() {
    restart();
    add(new Item(1, null));
    Index index = storage.started().store.index();
    Location old = new Location();
    index.locate(1, old);
    storage.store(root);
    Placements stale = new Placements();
    stale.put(1, old.address, old.extent);
    IdRanges lost = new IdRanges();
    lost.add(3, 4);
    index.apply(
        new LogWriter.Appended(
            index.state().sequence(), index.state().epoch(), 0, List.of(), List.of(stale)),
        lost);
    assertThat(storage.verify())
        .extracting(StorageFinding::message)
        .satisfiesExactly(
            first -> assertThat(first).contains("record 1 is newer"),
            second ->
                assertThat(second)
                    .contains("record 3 is in the log, and neither freed nor in the index"),
            third -> assertThat(third).contains("record 2 refers to 3"));
    restartAndRebuild();
  }

  @Test
  void statisticsAddUp() {
    configuration.setChannelCountProvider(Storage.ChannelCountProvider(2));
    restart();
    add(new Item(40_000, null), new Item(3, null));
    StorageRawFileStatistics statistics = storage.createStorageStatistics();
    assertThat(statistics.channelStatistics()).containsOnlyKeys(0, 1);
    assertThat(statistics.fileCount()).isEqualTo(files("channel").size());
    assertThat(statistics.totalDataLength()).isEqualTo(bytes("channel"));
    assertThat(statistics.liveDataLength()).isBetween(40_000L, statistics.committedDataLength());
    assertThat(storage.createTypeStatistics())
        .extracting(StorageTypeStatistics::typeName, StorageTypeStatistics::entityCount)
        .containsExactly(
            tuple("[B", 2L), tuple(Item.class.getName(), 2L), tuple("java.util.ArrayList", 1L));
    assertThat(storage.createTypeStatistics().get(0).liveDataLength()).isBetween(40_003L, 40_020L);
  }

  @Test
  void anIdSoHighThatTheNextWouldOverflowIsRefused() {
    restart();
    RecordBatch batch = new RecordBatch();
    batch.begin();
    batch.end(Long.MAX_VALUE);
    storage
        .started()
        .store
        .commit(
            new Commit() {
              @Override
              public boolean readsStore() {
                return false;
              }

              @Override
              public RecordBatch prepare() {
                return batch;
              }

              @Override
              public void succeeded() {}

              @Override
              public void failed() {}
            });
    damaged = true;
    storage.shutdown();
    assertThatThrownBy(() -> Simulation.start(disk, configuration))
        .isInstanceOf(PersistenceException.class)
        .hasMessageContaining("id " + Long.MAX_VALUE);
  }
}
