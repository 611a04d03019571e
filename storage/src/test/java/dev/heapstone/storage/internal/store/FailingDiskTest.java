package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.store.ProbedDisk.Call;
import dev.heapstone.storage.internal.store.ProbedDisk.Op;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FailingDiskTest extends StoreFixture {
  @ParameterizedTest
  @CsvSource({"1, FULL", "1, RELAXED", "3, FULL", "3, RELAXED"})
  void aDiskThatFillsAtAnyCallFailsJustThatCommit(int channelCount, Durability mode)
      throws IOException {
    channels = channelCount;
    durability = mode;
    largestFile = TINY_FILES;
    Map<Long, ByteBuffer> records = records(1, 70, 100);
    for (int spared = 0; ; spared++) {
      startAfresh();
      Map<Path, ByteBuffer> before = Folders.contents(folder);
      MapCommit commit = new MapCommit(records);
      disk.failAfter(spared, Call::needsSpace);
      Throwable thrown = catchThrowable(() -> store.commit(commit));
      disk.heal();
      if (thrown == null) {
        assertThat(spared).isGreaterThan(8);
        return;
      }
      assertThat(thrown)
          .isInstanceOf(StorageException.class)
          .hasMessageEndingWith("The commit did not happen.");
      assertThat(commit.events).containsExactly("prepared", "failed");
      assertThat(Folders.contents(folder)).isEqualTo(before);
      assertThat(disk.unsynced).noneMatch(path -> path.toString().contains("channel_"));
      assertHoldsModel();
      commit(2, 30, 100);
      assertHoldsModelForGood();
    }
  }

  @Test
  void aDiskThatFillsAtAnyCallOfACheckpointLosesNothing() throws IOException {
    startAfresh();
    long calls = disk.during(store::checkpoint).stream().filter(Call::needsSpace).count();
    assertThat(calls).isGreaterThan(5);
    for (int spared = 0; spared < calls; spared++) {
      startAfresh();
      disk.failAfter(spared, Call::needsSpace);
      store.checkpoint();
      disk.heal();
      commit(2, 3, 10);
      assertHoldsModelForGood();
    }
  }

  @Test
  void afterAnyFailedSyncNothingIsWrittenUntilTheNextStart() throws IOException {
    largestFile = TINY_FILES;
    Map<Long, ByteBuffer> records = records(100, 40, 100);
    Runnable work =
        () -> {
          store.commit(new MapCommit(records));
          store.checkpoint();
        };
    channels = 2;
    startAfresh();
    long syncs = disk.during(work).stream().filter(call -> call.op() == Op.SYNC).count();
    assertThat(syncs).isGreaterThan(5);
    for (int spared = 0; spared < syncs; spared++) {
      startAfresh();
      disk.failAfter(spared, call -> call.op() == Op.SYNC);
      Throwable thrown = catchThrowable(work::run);
      disk.heal();
      assertWritesNoMore();
      open();
      if (thrown == null || !read(records.keySet()).isEmpty()) {
        model.putAll(records);
      }
      commit(1, 1, 10);
      assertHoldsModel();
    }
  }

  @Test
  void aCommitThatIsKeptThoughItsSyncFailedIsWrittenAgain() throws IOException {
    startAfresh();
    Path file = dataFile(0, 1);
    long durable = Files.size(file);
    Map<Long, ByteBuffer> records = records(4, 1, 10);
    disk.fail(call -> call.op() == Op.SYNC);
    assertThatThrownBy(() -> commit(records)).hasMessageContaining("Restart the storage");
    disk.heal();
    assertThat(disk.during(this::open))
        .filteredOn(call -> call.changes() && call.path().equals(file))
        .containsExactly(
            new Call(Op.WRITE, file, (int) (Files.size(file) - durable)),
            new Call(Op.SYNC, file, 0));
    model.putAll(records);
    assertHoldsModelForGood();
  }

  @Test
  void aCommitThatCannotBeCutBackStopsAllWriting() throws IOException {
    startAfresh();
    disk.fail(call -> call.op() == Op.WRITE || call.op() == Op.TRUNCATE);
    assertThatThrownBy(() -> commit(1, 10, 10)).hasMessageContaining("Restart the storage");
    disk.heal();
    assertWritesNoMore();
    open();
    assertHoldsModel();
  }

  @Test
  void relaxedCommitsThatCouldNotBeSyncedAreReportedToTheEnd() throws IOException {
    durability = Durability.RELAXED;
    startAfresh();
    commit(1, 1, 10);
    disk.fail(call -> call.op() == Op.SYNC);
    assertThatThrownBy(store::flush).hasMessageContaining("may not survive a power cut");
    disk.heal();
    assertThatThrownBy(store::flush).hasMessageContaining("may not survive a power cut");
    assertThatThrownBy(store::close).hasMessageContaining("may not survive a power cut");
    open();
    assertHoldsModel();
  }

  @Test
  void aFailedSyncInATruncationDirectoryElsewhereStopsNothing() throws IOException {
    startAfresh();
    close();
    Files.writeString(dataFile(0, 1), "torn", StandardOpenOption.APPEND);
    Path elsewhere = temp.resolve("elsewhere");
    disk.fail(call -> call.op() == Op.SYNC && call.path().startsWith(elsewhere));

    store =
        FileStore.open(
            Storage.Configuration(Storage.FileProvider(folder).withTruncationDirectory(elsewhere)),
            disk);

    commit(2, 1, 10);
    assertHoldsModelForGood();
  }

  @Test
  void aFailedReadNamesItsFileAndCanBeRepeated() throws IOException {
    startAfresh();
    disk.fail(call -> call.op() == Op.READ);
    assertThatThrownBy(() -> read(model.keySet()))
        .hasMessageContaining("Cannot read " + dataFile(0, 1));
    disk.heal();
    assertHoldsModel();
  }

  @ParameterizedTest(name = "with an Error: {0}")
  @ValueSource(booleans = {false, true})
  void aStartThatFailsAtAnyCallLeavesNothingOpen(boolean error) throws IOException {
    startAfresh();
    store.checkpoint();
    commit(2, 2, 10);
    Files.writeString(dataFile(0, 1), "torn", StandardOpenOption.APPEND);
    Map<Path, ByteBuffer> image = crash();
    int calls = disk.during(this::open).size();
    for (int spared = 0; spared < calls; spared++) {
      restore(image);
      AtomicInteger left = new AtomicInteger(spared);
      disk.fail(call -> left.getAndDecrement() == 0 && (!error || runOutOfMemory()));
      Throwable thrown = catchThrowable(this::open);
      disk.heal();
      if (thrown != null) {
        assertThat(thrown).isInstanceOf(error ? OutOfMemoryError.class : StorageException.class);
        assertThat(disk.openFiles).hasValue(0);
        open();
      }
      assertHoldsModel();
    }
  }

  private static boolean runOutOfMemory() {
    throw new OutOfMemoryError("injected");
  }

  private void assertWritesNoMore() {
    disk.calls.clear();
    assertThatThrownBy(() -> commit(1, 1, 10)).hasMessageContaining("until it is restarted");
    store.maintain();
    store.checkpoint();
    assertThat(read(model.keySet())).isEqualTo(model);
    close();
    assertThat(disk.calls).noneMatch(Call::changes);
  }

  /** A new storage with one durable commit. */
  private void startAfresh() throws IOException {
    restore(Map.of());
    model.clear();
    open();
    commit(1, 3, 10);
    store.flush();
    disk.unsynced.clear();
  }
}
