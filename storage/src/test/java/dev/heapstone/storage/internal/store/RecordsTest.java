package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.storage.Durability;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordsTest extends StoreFixture {
  /** With an id of one byte and a length of three, 32,764 bytes fill a block. */
  @ParameterizedTest
  @ValueSource(
      ints = {0, 1, 127, 128, 32_760, 32_763, 32_764, 32_765, 65_531, 65_532, 65_533, 3_000_000})
  void aRecordComesBackAloneAndBetweenOthers(int size) throws IOException {
    open();
    commit(1, 1, size);
    Map<Long, ByteBuffer> records = records(2, 5, 0);
    records.putAll(records(3, 2, size));
    commit(records);
    assertHoldsModelForGood();
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, -1026, -3, 1022, Integer.MAX_VALUE, Long.MAX_VALUE - 2})
  void anyIdCanHaveARecord(long firstId) throws IOException {
    open();
    commit(firstId, 3, 10);
    assertThat(read(List.of(0L, 7L, -7L, 1L << 40))).isEmpty();
    assertHoldsModelForGood();
  }

  @Test
  void aDroppedRecordIsNotWritten() throws IOException {
    open();
    commit(1, 2, 10);
    Map<Long, ByteBuffer> records = records(1, 3, 10);
    MapCommit commit = new MapCommit(records);
    commit.batch.drop(0);
    commit.batch.drop(2);
    store.commit(commit);
    model.put(2L, records.get(2L));
    assertHoldsModelForGood();
  }

  @Test
  void aCommitWithoutRecordsSucceedsWithoutTheDisk() {
    open();
    MapCommit commit = new MapCommit(Map.of());
    assertThat(disk.during(() -> store.commit(commit))).isEmpty();
    assertThat(commit.events).containsExactly("prepared", "succeeded");
  }

  @Test
  void onlyAFileWithASingleRecordExceedsTheMaximum() throws IOException {
    largestFile = TINY_FILES;
    open();
    commit(1, 2000, 100);
    commit(5000, 1, 50_000);
    commit(5001, 1, 100);
    assertThat(Folders.files(folder, "channel_"))
        .hasSizeGreaterThan(100)
        .filteredOn(file -> file.toFile().length() > TINY_FILES)
        .singleElement()
        .matches(file -> file.toFile().length() < 50_200);
    assertHoldsModelForGood();
    assertThat(disk.openFiles).hasValueLessThan(70);
  }

  @ParameterizedTest
  @CsvSource({"1, 4", "4, 1", "2, 3", "3, 2"})
  void theChannelCountMayChangeBetweenStarts(int first, int second) throws IOException {
    largestFile = TINY_FILES;
    for (int count : List.of(first, second, first)) {
      channels = count;
      open();
      commit(1, 100, 100);
      for (int id = 1; id <= 5; id++) {
        commit(id, 3, 20);
      }
      assertThat(folder.resolve("channel_" + (count - 1))).isNotEmptyDirectory();
      assertHoldsModelForGood();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void agreesWithAModelThroughCheckpointsCrashesAndRestarts(int seed) throws IOException {
    random.setSeed(seed);
    open();
    for (int step = 0; step < 120; step++) {
      switch (random.nextInt(12)) {
        case 0 -> store.checkpoint();
        case 1 -> store.maintain();
        case 2 -> restartAtRandom();
        case 3 -> commit(1 + random.nextInt(6 * PAGE), 1, random.nextInt(70_000));
        case 4 -> commit(1 + random.nextInt(6 * PAGE), 600, random.nextInt(40));
        case 5 -> commit(-5 - random.nextInt(2 * PAGE), 3, random.nextInt(40));
        default -> commit(1 + random.nextInt(6 * PAGE), 3, random.nextInt(300));
      }
    }
    assertHoldsModelForGood();
  }

  private void restartAtRandom() throws IOException {
    assertHoldsModel();
    if (random.nextBoolean()) {
      crash();
    }
    if (random.nextInt(4) == 0) {
      deleteIndex();
    }
    channels = 1 + random.nextInt(4);
    largestFile = TINY_FILES << random.nextInt(8);
    cachedPages = 1 + random.nextInt(8);
    durability = random.nextBoolean() ? Durability.FULL : Durability.RELAXED;
    open();
    assertHoldsModel();
  }

  @Test
  void aStoreContinuesAnotherOnlyWithTheSameHistory() throws IOException {
    open();
    commit(1, 1, 10);
    Map<Path, ByteBuffer> earlier = Folders.contents(folder);
    commit(2, 1, 10);
    FileStore first = store;
    open();
    assertThat(store.continues(first)).isTrue();

    restore(earlier);
    open();
    assertThat(store.continues(first)).isFalse();
    commit(2, 1, 10);
    assertThat(store.continues(first)).isFalse();
  }

  @Test
  void aClosedStoreRefusesEverything() {
    open();
    commit(1, 1, 10);
    RecordSource source = store.source();
    close();
    assertThat(
            List.<Runnable>of(
                () -> commit(2, 1, 10),
                () -> source.read(1, new ByteSource()),
                store::source,
                store::catalogIds,
                store::flush))
        .allSatisfy(use -> assertThatThrownBy(use::run).hasMessageContaining("is shut down"));
  }
}
