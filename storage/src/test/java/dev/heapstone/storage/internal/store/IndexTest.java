package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.store.ProbedDisk.Call;
import dev.heapstone.storage.internal.store.ProbedDisk.Op;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class IndexTest extends StoreFixture {
  enum Harm {
    DELETED,
    EMPTIED,
    HALVED,
    HEADER_FLIPPED,
    PAGE_FLIPPED,
    DIRECTORY_FLIPPED;

    void apply(Path file) throws IOException {
      switch (this) {
        case DELETED -> Files.delete(file);
        case EMPTIED -> Folders.cut(file, 0);
        case HALVED -> Folders.cut(file, Files.size(file) / 2);
        case HEADER_FLIPPED -> Folders.flip(file, 20);
        case PAGE_FLIPPED -> Folders.flip(file, Files.size(file) / 2);
        case DIRECTORY_FLIPPED -> Folders.flip(file, Files.size(file) - 1);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aHarmedIndexIsRebuiltOnce(Harm harm) throws IOException {
    fillAndReopen(6);
    close();
    harm.apply(Folders.file(folder, "index-"));
    open();
    assertHoldsModel();
    assertNextStartNeedsNoRebuild();
  }

  @ParameterizedTest
  @EnumSource
  void anIndexHarmedWhileRunningIsMadeGoodUnnoticed(Harm harm) throws IOException {
    cachedPages = 2;
    fillAndReopen(6);
    harm.apply(Folders.file(folder, "index-"));
    touchPages(6);
    assertHoldsModel();
    assertNextStartNeedsNoRebuild();
  }

  @Test
  void aRebuildIsSettledByMaintenanceOrElseByClose() throws IOException {
    fillAndReopen(6);
    Harm.PAGE_FLIPPED.apply(Folders.file(folder, "index-"));
    assertHoldsModel();
    disk.fail(Call::needsSpace);
    assertThat(disk.during(store::maintain)).anyMatch(Call::changes);
    assertThat(disk.during(store::maintain)).isEmpty();
    disk.heal();
    assertNextStartNeedsNoRebuild();
  }

  @Test
  void aDamagedPageThatACheckpointMustCopyIsRebuilt() throws IOException {
    fillAndReopen(6);
    Path file = Folders.file(folder, "index-");
    Harm.PAGE_FLIPPED.apply(file);
    for (int i = 0; i < 30; i++) {
      commit(9 * PAGE, PAGE, 1);
      store.checkpoint();
    }
    assertThat(file).doesNotExist();
    assertNextStartNeedsNoRebuild();
  }

  @Test
  void anIndexThatCanNeverBeReadBackIsAStorageException() {
    cachedPages = 1;
    fillAndReopen(3);
    touchPages(3);
    disk.fail(call -> call.is(Op.READ, "index-"));
    assertThatThrownBy(this::assertHoldsModel).isInstanceOf(StorageException.class);
    close();
    assertThatThrownBy(this::open).isInstanceOf(StorageException.class);
    disk.heal();
    open();
    assertHoldsModel();
  }

  @Test
  void pagesBeyondTheCacheSpillToTheIndexFile() throws IOException {
    cachedPages = 2;
    open();
    commit(1, 10 * PAGE, 2);
    assertThat(Files.size(Folders.file(folder, "index-"))).isGreaterThan(8 * PAGE);
    touchPages(10);
    assertHoldsModelForGood();
  }

  @Test
  void onAFullDiskPagesStayInMemoryAndNoFilesPileUp() throws IOException {
    cachedPages = 2;
    fillAndReopen(10);
    close();
    deleteIndex();
    disk.fail(call -> call.op() == Op.WRITE);
    open();
    assertHoldsModel();
    assertThat(Folders.files(folder, "index-")).isEmpty();
  }

  @Test
  void readOnlyRebuildsInMemory() throws IOException {
    cachedPages = 2;
    fillAndReopen(10);
    close();
    deleteIndex();
    readOnly = true;
    disk.calls.clear();
    open();
    assertHoldsModel();
    close();
    assertThat(disk.calls).noneMatch(Call::changes);
  }

  @ParameterizedTest(name = "index harmed: {0}")
  @ValueSource(booleans = {false, true})
  void aSnapshotIsUnchangedByLaterCommitsAndCheckpoints(boolean harmed) throws IOException {
    cachedPages = 2;
    fillAndReopen(4);
    touchPages(4);
    Map<Long, List<Long>> before = locations(store.index()::locate);
    try (Snapshot snapshot = store.index().snapshot()) {
      if (harmed) {
        Harm.EMPTIED.apply(Folders.file(folder, "index-"));
      }
      for (int i = 0; i < 8; i++) {
        commit(1, 5 * PAGE, 1);
        store.checkpoint();
      }
      assertThat(locations(snapshot::locate)).isEqualTo(before);
      assertThat(snapshot.state().highestId()).isEqualTo(4 * PAGE - 1);
    }
    assertHoldsModelForGood();
  }

  @Test
  void aCheckpointWritesOnlyTheChangedPages() {
    open();
    commit(1, 50 * PAGE, 1);
    assertThat(bytes(Op.WRITE, store::checkpoint)).isGreaterThan(100 * PAGE);
    open();
    commit(7, 1, 1);
    assertThat(bytes(Op.WRITE, store::checkpoint)).isLessThan(3 * PAGE);
  }

  @Test
  void theIndexFileLevelsOff() throws IOException {
    fillAndReopen(2);
    for (int i = 0; i < 100; i++) {
      touchPages(2);
      store.checkpoint();
      assertThat(Files.size(Folders.file(folder, "index-"))).isLessThan(40 * PAGE);
    }
  }

  @Test
  void pagesSpilledDuringACheckpointOutliveTheOldIndexFile() throws IOException {
    cachedPages = 1;
    durability = Durability.RELAXED;
    fillAndReopen(4);
    for (int i = 0; i < 8; i++) {
      commit(1, 4 * PAGE - 1, 1);
    }
    Path old = Folders.file(folder, "index-");
    // The log is synced after the checkpoint has taken its snapshot.
    disk.probe(
        call -> {
          disk.heal();
          touchPages(4);
        });
    store.checkpoint();
    assertThat(old).doesNotExist();
    assertLocatesAllWithoutTheLog();
  }

  @Test
  void aStartReadsLittleAndARecordOnlyItsPageAndBlock() {
    fillAndReopen(100);
    assertThat(bytes(Op.READ, this::open)).isLessThan(2 * PAGE);
    assertThat(bytes(Op.READ, () -> read(List.of(50_000L)))).isLessThan(36 * PAGE);
  }

  @Test
  void aStartAfterACrashReadsOnlyTheTail() throws IOException {
    fillAndReopen(100);
    commit(1, 1, 10);
    crash();
    assertThat(bytes(Op.READ, this::open)).isLessThan(5 * PAGE);
  }

  @ParameterizedTest(name = "{0} apart")
  @ValueSource(ints = {7, 9, 300, 3000})
  void scatteredIdsSurviveEvictionSnapshotsAndRebuilds(int spacing) throws IOException {
    cachedPages = 1;
    durability = Durability.RELAXED;
    open();
    for (int round = 0; round < 4; round++) {
      Map<Long, List<Long>> before = locations(store.index()::locate);
      try (Snapshot snapshot = store.index().snapshot()) {
        commit(scattered(random.longs(300, 0, 600), spacing));
        assertThat(locations(snapshot::locate)).isEqualTo(before);
      }
      store.checkpoint();
    }
    assertHoldsModelForGood();
  }

  @Test
  void theCacheHoldsManySparsePagesInThePlaceOfAFullOne() {
    cachedPages = 1;
    open();
    commit(scattered(LongStream.range(0, 200), PAGE / 10));
    open();
    assertThat(bytes(Op.READ, () -> locations(store.index()::locate))).isPositive();
    assertThat(bytes(Op.READ, () -> locations(store.index()::locate))).isZero();
  }

  @Test
  void pagesShrinkInTheCacheWhenMostOfTheirIdsAreFreed() {
    cachedPages = 2;
    fillAndReopen(20);
    IdRanges garbage = new IdRanges();
    for (long id = 1; id < 20 * PAGE; id += 100) {
      garbage.add(id + 1, Math.min(id + 100, 20 * PAGE));
    }
    model.keySet().removeIf(id -> id % 100 != 1);

    store.appender().free(garbage, garbage);

    assertThat(bytes(Op.READ, () -> locations(store.index()::locate))).isZero();
    assertThat(read(model.keySet())).isEqualTo(model);
  }

  @Test
  void aLookUpThatOverflowsTheStackLosesNoPage() throws IOException {
    cachedPages = 1;
    fillAndReopen(4);
    Map<Long, List<Long>> before = locations(store.index()::locate);
    close();
    // A read-only index that was rebuilt has its only copy of each page in memory.
    deleteIndex();
    readOnly = true;
    open();
    store.index().locate(1, new Location());

    for (long id = PAGE; id < 4 * PAGE; id += PAGE) {
      locateWithLeastStack(id, new Location());
    }

    assertThat(locations(store.index()::locate)).isEqualTo(before);
  }

  /** Overflows the stack, and tries again in each frame on the way back. */
  @SuppressWarnings("InfiniteRecursion")
  private void locateWithLeastStack(long id, Location location) {
    try {
      locateWithLeastStack(id, location);
    } catch (StackOverflowError e) {
      store.index().locate(id, location);
    }
  }

  private Map<Long, ByteBuffer> scattered(LongStream numbers, int spacing) {
    Map<Long, ByteBuffer> records = new TreeMap<>();
    numbers.forEach(number -> records.putAll(records(1 + number * spacing, 1, 2)));
    return records;
  }

  private void fillAndReopen(int pages) {
    open();
    commit(1, pages * PAGE - 1, 2);
    open();
  }

  private void touchPages(int pages) {
    for (int page = 0; page < pages; page++) {
      commit(page * PAGE + 1, 1, 3);
    }
  }

  private int bytes(Op op, Runnable action) {
    return disk.during(action).stream().filter(call -> call.op() == op).mapToInt(Call::bytes).sum();
  }

  private interface Locator {
    boolean locate(long id, Location location);
  }

  private Map<Long, List<Long>> locations(Locator locator) {
    Map<Long, List<Long>> locations = new TreeMap<>();
    Location location = new Location();
    for (long id : model.keySet()) {
      if (locator.locate(id, location)) {
        locations.put(id, List.of(location.address, (long) location.extent));
      }
    }
    return locations;
  }

  private void assertNextStartNeedsNoRebuild() {
    close();
    assertThat(disk.during(this::open)).noneMatch(call -> call.is(Op.READ, "channel_"));
    assertLocatesAllWithoutTheLog();
  }

  private void assertLocatesAllWithoutTheLog() {
    assertThat(disk.during(() -> locations(store.index()::locate)))
        .noneMatch(call -> call.is(Op.READ, "channel_"));
    assertHoldsModel();
  }
}
