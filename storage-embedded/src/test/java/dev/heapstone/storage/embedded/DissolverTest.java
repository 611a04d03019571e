package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.registry.HeldEntities;
import dev.heapstone.persistence.internal.registry.Registry;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageLiveDataFile;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.embedded.SimulatedDisk.Op;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import dev.heapstone.storage.internal.housekeeping.Housekeeping;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DissolverTest extends SimulatedTestBase {
  private static final int FEW_KIB = 4096;

  /** Files of 1 to 2 KiB, and what a test makes of them. */
  private static class Evaluator implements StorageDataFileEvaluator {
    private final Predicate<StorageLiveDataFile> picks;

    Evaluator(Predicate<StorageLiveDataFile> picks) {
      this.picks = picks;
    }

    @Override
    public boolean needsDissolving(StorageLiveDataFile file) {
      return picks.test(file);
    }

    @Override
    public boolean needsRetirement(long length) {
      return false;
    }

    @Override
    public int fileMinimumSize() {
      return 1024;
    }

    @Override
    public int fileMaximumSize() {
      return 2048;
    }
  }

  /** Several files, each with a few live records and many gaps. */
  private void makeGaps() {
    restart();
    for (int i = 0; i < 12; i++) {
      Item item = new Item(250, i);
      add(item);
      storage.store(item);
    }
  }

  @ParameterizedTest(name = "ratio {0}, {1} channels, one in {2} survives")
  @CsvSource({"0.5, 1, 2", "0.75, 1, 3", "0.75, 4, 20", "0.9, 2, 2", "0.9, 3, 1100"})
  void aFullCleanUpMeetsTheBounds(double ratio, int channels, int oneIn) {
    configuration
        .setDataFileEvaluator(Storage.DataFileEvaluator(8 << 10, 64 << 10, ratio))
        .setChannelCountProvider(Storage.ChannelCountProvider(channels));
    restart();
    Random random = new Random(1);
    int count = Math.max(20_000, 400 * oneIn);
    add(Stream.generate(() -> new int[random.nextInt(8)]).limit(count).toArray());
    root.removeIf(item -> random.nextInt(oneIn) != 0);
    Collections.shuffle(root, random);
    storage.store(root);
    storage.storeAll(root.subList(0, root.size() / 2));
    int survivors = root.size();
    restart();
    cleanUp();
    StorageRawFileStatistics statistics = storage.createStorageStatistics();
    assertThat(entities(int[].class)).isEqualTo(survivors);
    assertThat(bytes("channel"))
        .isEqualTo(statistics.totalDataLength())
        .isLessThan((long) (statistics.liveDataLength() / ratio) + FEW_KIB);
    assertThat(bytes("index")).isLessThan(16L * survivors + FEW_KIB);
  }

  @Test
  void filesOutsideTheSizesAreMergedOrSplit() {
    configuration.setDataFileEvaluator(Storage.DataFileEvaluator(1024, 2048, 0.01));
    makeGaps();
    add(new Item(70_000, null));
    configuration.setDataFileEvaluator(Storage.DataFileEvaluator(20_000, 40_000, 0.01));
    restart();
    storage.issueFullFileCheck();
    assertThat(files("channel")).hasSizeLessThanOrEqualTo(3);
    add(Stream.generate(() -> new Item(300, null)).limit(100).toArray());
    configuration.setDataFileEvaluator(Storage.DataFileEvaluator(1024, 2048, 0.01));
    restart();
    storage.issueFullFileCheck();
    assertThat(files("channel")).filteredOn(file -> content(file).length > 2048).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theHeadFileIsDissolvedIfThatIsAllowed(boolean allowed) {
    configuration.setDataFileEvaluator(Storage.DataFileEvaluator(1024, 1 << 20, 0.75, allowed));
    makeGaps();
    List<Path> head = files("channel");
    storage.issueFullFileCheck();
    assertThat(files("channel").equals(head)).isEqualTo(!allowed);
  }

  @Test
  void aStoreBetweenAnyTwoStepsWins() {
    boolean ended = false;
    for (int steps = 0; !ended; steps++) {
      disk = new SimulatedDisk(steps);
      makeGaps();
      for (int step = 0; step < steps && !ended; step++) {
        ended = storage.issueFileCheck(0);
      }
      root.forEach(item -> ((Item) item).next = "newer");
      storage.storeAll(root);
      while (!storage.issueFileCheck(0)) {}
      restart();
      assertThat(root).hasSize(12).allMatch(item -> ((Item) item).next.equals("newer"));
    }
  }

  @Test
  void aReaderFindsARecordThatHasMovedSinceItWasLocated() {
    makeGaps();
    long id = storage.store(root.get(0));
    configuration.setDataFileEvaluator(new Evaluator(file -> true));
    restart();
    RecordSource source = storage.started().store.source();
    source.expect(new long[] {id});
    List<Path> before = files("channel");
    storage.issueFullFileCheck();
    assertThat(files("channel")).doesNotContainAnyElementsOf(before);
    assertThat(source.read(id, new ByteSource())).isTrue();
  }

  @Test
  void aSnapshotKeepsItsFilesUntilItIsClosed() {
    makeGaps();
    List<Path> before = files("channel");
    try (Snapshot snapshot = storage.started().store.index().snapshot()) {
      cleanUp();
      stepsUntilRest();
      assertThat(files("channel"))
          .containsAll(before)
          .hasSizeGreaterThan(snapshot.state().files().size());
    }
    stepsUntilRest();
    assertThat(bytes("channel")).isEqualTo(storage.createStorageStatistics().totalDataLength());
  }

  @Test
  void aManifestThatWasNotDurableLeadsNoCommitIntoAnOlderFile() {
    configuration
        .setDataFileEvaluator(new Evaluator(StorageLiveDataFile::isHeadFile))
        .setChannelCountProvider(Storage.ChannelCountProvider(2));
    makeGaps();
    List<SimulatedDisk> kills = new ArrayList<>();
    disk.fate =
        op -> {
          kills.add(disk.afterKill());
          return Outcome.DONE;
        };
    storage.issueFullFileCheck();
    disk.fate = op -> Outcome.DONE;
    for (SimulatedDisk killed : kills) {
      try (Manager next = Simulation.start(killed, configuration)) {
        Item last = (Item) next.<List<?>>root().get(11);
        for (int commit = 0; commit < 2; commit++) {
          last.next = -commit;
          next.store(last);
          for (int cut = 0; cut < 3; cut++) {
            try (Manager afterCut = Simulation.start(killed.afterPowerCut(), configuration)) {
              assertThat(((Item) afterCut.<List<?>>root().get(11)).next).isEqualTo(-commit);
              assertThat(afterCut.verify()).isEmpty();
            }
          }
        }
        next.issueFullFileCheck();
        assertThat(killed.files(Simulation.FOLDER).keySet())
            .filteredOn(file -> file.toString().endsWith(".dat"))
            .hasSize((int) next.createStorageStatistics().fileCount());
      }
    }
  }

  static Stream<StorageDataFileEvaluator> restless() {
    return Stream.of(
        Storage.DataFileEvaluator(),
        Storage.DataFileEvaluator(1024, 2048, 1.0),
        new Evaluator(file -> true));
  }

  @ParameterizedTest
  @MethodSource("restless")
  void anIdleStorageComesToRestAndDoesNoIo(StorageDataFileEvaluator evaluator) {
    configuration.setDataFileEvaluator(evaluator).setDurability(Durability.RELAXED);
    makeGaps();
    Stream.of(900, 1500, 900, 50_000, 10).forEach(size -> add(new Item(size, null)));
    assertThat(stepsUntilRest()).isPositive();
    storage.started().store.maintain();
    disk.fate =
        op -> {
          throw new AssertionError("I/O on an idle storage: " + op);
        };
    System.gc();
    storage.started().store.maintain();
    storage.started().graph.tidy();
    assertThat(stepsUntilRest()).isZero();
  }

  @ParameterizedTest
  @MethodSource("restless")
  void aSmallCommitDoesNotMakeEverythingMove(StorageDataFileEvaluator evaluator) {
    configuration.setDataFileEvaluator(evaluator);
    restart();
    Item counter = new Item(1, null);
    add(counter);
    Stream.generate(() -> new Item(1100, new Item(900, null))).limit(50).forEach(this::add);
    stepsUntilRest();
    long before = storage.createStorageStatistics().rewrittenDataLength();
    storage.store(counter);
    stepsUntilRest();
    assertThat(storage.createStorageStatistics().rewrittenDataLength() - before)
        .isLessThan(FEW_KIB);
  }

  @Test
  void anEvaluatorThatThrowsStopsOnlyTheFileCheck() {
    configuration.setDataFileEvaluator(
        new Evaluator(
            file -> {
              throw new ArithmeticException("mine");
            }) {
          @Override
          public boolean needsRetirement(long length) {
            throw new ArithmeticException("mine too");
          }
        });
    makeGaps();
    assertThatThrownBy(storage::issueFullFileCheck)
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("evaluator", "mine", ".dat");
    root.remove(0);
    for (int i = 0; i < 100; i++) {
      storage.storeAll(root.get(0), root);
    }
    restart();
    storage.issueFullGarbageCollection();
    assertThat(entities(Item.class)).isEqualTo(11);
  }

  @Test
  void anEvaluatorCanRetireAFileEarly() {
    configuration.setDataFileEvaluator(
        new Evaluator(file -> false) {
          @Override
          public boolean needsRetirement(long length) {
            return true;
          }
        });
    restart();
    storage.store(root);
    storage.store(root);
    assertThat(files("channel")).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/device/storage/old", "/device/old/files", "/other/old"})
  void aDeletionDirectoryReceivesTheFilesAndLosesNone(String name) throws IOException {
    Path directory = Path.of(name);
    startWithDeletionDirectory(directory);
    Path file = files("channel").get(0);
    byte[] content = content(file);
    Path taken = directory.resolve(file.getFileName());
    disk.createDirectories(directory);
    disk.tamper(taken, new byte[] {1});
    storage.issueFullFileCheck();
    assertThat(files("channel")).doesNotContain(file);
    assertThat(disk.files(directory))
        .isEqualTo(
            Map.of(
                taken,
                ByteBuffer.wrap(new byte[] {1}),
                Path.of(taken + "-1"),
                ByteBuffer.wrap(content)));
  }

  private void startWithDeletionDirectory(Path directory) {
    configuration
        .setStorageFileProvider(
            Storage.FileProvider(Simulation.FOLDER).withDeletionDirectory(directory))
        .setDataFileEvaluator(new Evaluator(file -> true));
    restart();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/device/old/files", "/other/old/files"})
  void aFileInTheDeletionDirectorySurvivesAPowerCut(String name) {
    Path directory = Path.of(name);
    startWithDeletionDirectory(directory);
    Path file = files("channel").get(0);
    ByteBuffer content = ByteBuffer.wrap(content(file));

    storage.issueFullFileCheck();

    for (int cut = 0; cut < 20; cut++) {
      assertThat(disk.afterPowerCut().files(directory))
          .containsEntry(directory.resolve(file.getFileName()), content);
    }
  }

  @Test
  void aFaultOfTheDeletionDeviceKeepsTheFileAndStopsNoCommit() {
    Path directory = Path.of("/other/old");
    startWithDeletionDirectory(directory);
    for (int spared = 0; ; spared++) {
      Path file = files("channel").get(files("channel").size() - 1);
      Path copy = directory.resolve(file.getFileName());
      ByteBuffer content = ByteBuffer.wrap(content(file));
      AtomicInteger left = new AtomicInteger(spared);
      disk.fate =
          op ->
              op.changes()
                      && op != Op.DELETE
                      && disk.files(directory).containsKey(copy)
                      && left.getAndDecrement() == 0
                  ? Outcome.FAILED
                  : Outcome.DONE;
      Throwable thrown = catchThrowable(storage::issueFullFileCheck);
      disk.fate = op -> Outcome.DONE;
      if (thrown == null) {
        // The write, and the syncs of the copy, its directory and that one's parents.
        assertThat(spared).isGreaterThan(3);
        return;
      }
      assertThat(thrown).hasMessageContaining("Cannot remove the dissolved file " + file);
      assertThat(files("channel")).contains(file);
      add("later");
      storage.issueFullFileCheck();
      assertThat(disk.files(directory)).containsEntry(copy, content);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void damageKeepsAFileOnlyIfItHitsALiveRecord(boolean live) {
    configuration.setDataFileEvaluator(new Evaluator(file -> live));
    restart();
    Item item = new Item(1, null);
    add(item);
    Path file = files("channel").get(0);
    storage.store(item);
    int endOfGap = content(file).length - 1;
    storage.store(item);
    storage.shutdown();
    flip(file, live ? content(file).length - 1 : endOfGap);
    damaged = live;
    if (live) {
      try (FileStore store = FileStore.open(configuration.createConfiguration(), disk);
          Housekeeping housekeeping =
              new Housekeeping(
                  store,
                  new HeldEntities(new Registry(store.highestId())),
                  configuration.createConfiguration())) {
        assertThatThrownBy(() -> housekeeping.checkFiles(Long.MAX_VALUE))
            .hasMessageContaining(file + " is damaged at offset " + (endOfGap + 1));
        assertThatThrownBy(() -> housekeeping.collect(Long.MAX_VALUE))
            .hasMessageContainingAll("object 2", file + " is damaged");
      }
    } else {
      restart();
      assertThat(storage.verify()).hasSize(1);
      storage.issueFullFileCheck();
    }
    assertThat(files("channel").contains(file)).isEqualTo(live);
  }

  @Test
  void aFullDiskIsRelievedByFilesWithoutALiveRecord() {
    configuration.setHousekeepingController(Storage.HousekeepingController(1000, 0));
    restart();
    Item item = new Item(1500, null);
    add(item);
    Stream.of(1, 2, 3).forEach(again -> storage.store(item));
    disk.capacity = disk.bytes() + 600;
    assertThatThrownBy(() -> storage.store(item)).hasMessageContaining("No space");
    storage.issueFullFileCheck();
    storage.store(item);
    disk.capacity = Long.MAX_VALUE;
  }

  @Test
  void aFileThatCannotBeRemovedHoldsUpNoOther() {
    configuration.setDataFileEvaluator(new Evaluator(file -> true));
    makeGaps();
    Path stuck = files("channel").get(0);
    disk.undeletable.add(stuck);
    for (int check = 0; check < 2; check++) {
      List<Path> before = files("channel");
      assertThatThrownBy(storage::issueFullFileCheck)
          .hasMessageContaining("Cannot remove the dissolved file " + stuck);
      assertThat(files("channel")).filteredOn(before::contains).containsExactly(stuck);
    }
    disk.undeletable.clear();
    storage.issueFullFileCheck();
    assertThat(files("channel")).doesNotContain(stuck);
  }
}
