package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.internal.store.ProbedDisk.Call;
import dev.heapstone.storage.internal.store.ProbedDisk.Op;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurabilityTest extends StoreFixture {
  @ParameterizedTest
  @CsvSource({"1, 1", "1, 200", "4, 1", "4, 200"})
  void aFullCommitReturnsWithItsFilesAndTheirNamesSynced(int channelCount, int count) {
    channels = channelCount;
    largestFile = TINY_FILES;
    folder = temp.resolve("a/new/folder");
    open();
    for (int i = 0; i < 5; i++) {
      commit(1, count, 100);
      assertThat(disk.unsynced).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aSmallCommitCostsOneWriteAndOneSync(int channelCount) {
    channels = channelCount;
    open();
    for (int i = 0; i < channelCount; i++) {
      commit(1, 1, 10);
    }
    assertThat(disk.during(() -> commit(1, 100, 100)))
        .map(Call::op)
        .containsExactly(Op.WRITE, Op.SYNC);
  }

  static Stream<Arguments> syncPoints() {
    return Stream.of(
        arguments("flush", (Consumer<FileStore>) FileStore::flush),
        arguments("maintain", (Consumer<FileStore>) FileStore::maintain),
        arguments("close", (Consumer<FileStore>) FileStore::close));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("syncPoints")
  void relaxedCommitsAreSyncedOnlyBy(String name, Consumer<FileStore> syncPoint) {
    commitRelaxedToTwoChannels();
    assertThat(disk.during(() -> commit(1, 1, 10))).map(Call::op).containsExactly(Op.WRITE);
    assertThat(disk.unsynced).contains(dataFile(0, 1), dataFile(1, 2));
    syncPoint.accept(store);
    assertThat(disk.unsynced).as(name).doesNotContain(dataFile(0, 1), dataFile(1, 2));
  }

  @Test
  void aManifestAppearsOnlyWhenAllThatItNamesIsSynced() {
    commitRelaxedToTwoChannels();
    List<Set<Path>> unsyncedAtRename = new ArrayList<>();
    disk.probe(
        call -> {
          if (call.is(Op.RENAME, "manifest-")) {
            unsyncedAtRename.add(Set.copyOf(disk.unsynced));
          }
        });
    store.checkpoint();
    assertThat(unsyncedAtRename).containsExactly(Set.of(folder));
  }

  private void commitRelaxedToTwoChannels() {
    channels = 2;
    durability = Durability.RELAXED;
    open();
    commit(1, 1, 10);
    commit(2, 1, 10);
  }

  @ParameterizedTest
  @EnumSource
  void anIdleStoreDoesNoIo(Durability mode) {
    durability = mode;
    open();
    commit(1, 1, 10);
    store.maintain();
    assertThat(disk.during(store::maintain)).isEmpty();
    assertThat(disk.during(store::flush)).isEmpty();
  }

  @Test
  void aStartAndACloseWithoutCommitsChangeNothing() {
    open();
    commit(1, 1, 10);
    close();
    assertThat(disk.during(this::open)).noneMatch(Call::changes);
    assertThat(disk.during(this::close)).isEmpty();
  }

  @Test
  void maintenanceSettlesALongTail() {
    open();
    commit(1, 9, 1 << 20);
    store.maintain();
    assertThat(folder.resolve("manifest-2")).exists();
    assertThat(folder.resolve("manifest-1")).doesNotExist();
  }

  @Test
  void committersSettleATailThatMaintenanceNeglects() {
    open();
    Map<Long, ByteBuffer> records = records(1, 1, 8 << 20);
    for (int i = 0; i < 9; i++) {
      assertThat(folder.resolve("manifest-2")).doesNotExist();
      commit(records);
    }
    assertThat(folder.resolve("manifest-2")).exists();
  }

  @Test
  void aCutThatAKillLeftUnsyncedIsSyncedBeforeTheNextCommit() {
    channels = 2;
    open();
    commit(1, 1, 10);
    commit(2, 1, 10);
    close();
    Set<Path> cut = Set.of(dataFile(1, 2), dataFile(1, 2).getParent());
    disk.unsynced.addAll(cut);
    channels = 1;
    open();
    commit(3, 1, 10);
    assertThat(disk.unsynced).doesNotContainAnyElementsOf(cut);
  }
}
