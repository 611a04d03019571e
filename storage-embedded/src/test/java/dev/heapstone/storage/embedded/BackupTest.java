package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.embedded.SimulatedDisk.Op;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Backups on the simulated disk. {@link CrashTest} crashes them. */
class BackupTest extends SimulatedTestBase {
  private static final Path BACKUP = Path.of("/other/backup").toAbsolutePath();

  private Manager open(Path folder, boolean readOnly) {
    return Simulation.start(
        disk,
        Simulation.configuration()
            .setStorageFileProvider(Storage.FileProvider(folder))
            .setReadOnly(readOnly));
  }

  private List<Object> backedUp() {
    try (Manager backup = open(BACKUP, true)) {
      assertThat(backup.verify()).isEmpty();
      return backup.root();
    }
  }

  private int count(Op wanted, Runnable work) {
    AtomicInteger calls = new AtomicInteger();
    disk.fate =
        op -> {
          calls.addAndGet(op == wanted ? 1 : 0);
          return Outcome.DONE;
        };
    work.run();
    return calls.get();
  }

  private void assertRefused(Path target, String reason) {
    Map<Path, ByteBuffer> before = disk.files(target);
    assertThatThrownBy(() -> storage.issueFullBackup(target))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll(target.toString(), reason);
    assertThat(disk.files(target)).isEqualTo(before);
  }

  @Test
  void aBackupIsAStorageWithAllTypeDefinitionsThoughTheirFilesWereDissolved() {
    configuration.setChannelCountProvider(Storage.ChannelCountProvider(4));
    restart();
    add(DayOfWeek.MONDAY, new Item(10, "kept"));
    for (int round = 0; round < 5; round++) {
      storage.issueFullBackup(BACKUP);
      for (int i = 0; i < 100; i++) {
        storage.store(root.get(1));
      }
      cleanUp();
    }
    storage.issueFullBackup(BACKUP);

    assertThat(backedUp()).usingRecursiveComparison().isEqualTo(root);
    assertThat(dataFiles(BACKUP)).hasSameSizeAs(dataFiles(Simulation.FOLDER));
  }

  private List<Path> dataFiles(Path folder) {
    return disk.files(folder).keySet().stream()
        .filter(file -> file.toString().endsWith(".dat"))
        .toList();
  }

  @Test
  void anEmptyStorageHasABackupToo() {
    storage = Simulation.start(disk, configuration);
    storage.issueFullBackup(BACKUP);

    assertThat(backedUp()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {".DS_Store", "Thumbs.db", "desktop.ini", "Desktop.ini", "lost+found"})
  void whatTheSystemPutsIntoAFolderDoesNotCount(String name) throws IOException {
    restart();
    add("kept");
    disk.createDirectories(BACKUP);
    disk.tamper(BACKUP.resolve(name), new byte[] {1});

    storage.issueFullBackup(BACKUP);

    assertThat(backedUp()).containsExactly("kept");
    assertThat(content(BACKUP.resolve(name))).containsExactly(1);
  }

  @Test
  void anExportIntoNewFoldersSurvivesAPowerCut() {
    restart();
    add("kept");
    Path export = Path.of("/other/exports/today");

    storage.exportCsv(export);

    for (int cut = 0; cut < 20; cut++) {
      assertThat(disk.afterPowerCut().files(export)).isNotEmpty().isEqualTo(disk.files(export));
    }
  }

  @Test
  void aLaterBackupWritesOnlyWhatIsNew() {
    restart();
    for (int i = 0; i < 100; i++) {
      add(new Item(500, null));
    }
    assertThat(count(Op.WRITE, () -> storage.issueFullBackup(BACKUP))).isGreaterThan(100);
    restart();
    add("new");

    // At most a file's header, a block, and the two parts of a manifest.
    assertThat(count(Op.WRITE, () -> storage.issueFullBackup(BACKUP))).isBetween(3, 4);
    assertThat(backedUp()).hasSize(101).endsWith("new");
  }

  @ParameterizedTest
  @ValueSource(strings = {"flipped", "short", "missing"})
  void aLaterBackupMendsTheEarlierOne(String harm) {
    restart();
    add(new Item(5000, "kept"));
    storage.issueFullBackup(BACKUP);
    Path file = dataFiles(BACKUP).get(0);
    switch (harm) {
      case "flipped" -> flip(file, 70);
      case "short" -> disk.tamper(file, Arrays.copyOf(content(file), 70));
      default -> disk.tamper(file, null);
    }

    storage.issueFullBackup(BACKUP);

    assertThat(backedUp()).usingRecursiveComparison().isEqualTo(root);
  }

  @Test
  void damageInTheStorageFailsTheBackupAndLeavesTheEarlierOne() {
    restart();
    add("first");
    storage.issueFullBackup(BACKUP);
    add(new Item(100, null));
    Path file = dataFiles(Simulation.FOLDER).get(0);
    flip(file, content(file).length - 20);
    damaged = true;

    assertThatThrownBy(() -> storage.issueFullBackup(BACKUP))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll(file.toString(), "damaged");
    assertThat(backedUp()).containsExactly("first");
  }

  @Test
  void aCopyThatComesOutShortIsNotCountedAsDone() {
    restart();
    add("first");
    AtomicInteger syncs = new AtomicInteger();
    disk.fate =
        op -> {
          if (op == Op.SYNC && !dataFiles(BACKUP).isEmpty() && syncs.getAndIncrement() == 0) {
            Path file = dataFiles(BACKUP).get(0);
            disk.tamper(file, Arrays.copyOf(content(file), content(file).length - 1));
          }
          return Outcome.DONE;
        };

    assertThatThrownBy(() -> storage.issueFullBackup(BACKUP)).isInstanceOf(StorageException.class);
    assertThatThrownBy(() -> open(BACKUP, false)).hasMessageContaining("has not finished");
  }

  @Test
  void anyOtherTargetIsRefusedAndLeftAsItWas() throws IOException {
    restart();
    Path papers = Path.of("/other/papers");
    disk.createDirectories(papers);
    disk.tamper(papers.resolve("thesis.txt"), new byte[] {1});
    assertRefused(papers, "not empty");
    assertRefused(Simulation.FOLDER, "within the storage");
    assertRefused(Simulation.FOLDER.resolve("channel_1"), "within the storage");

    try (Manager other = open(BACKUP, false)) {
      other.ensureRoot(ArrayList::new);
      assertRefused(BACKUP, "in use");
    }
    assertRefused(BACKUP, "another storage");
  }

  @Test
  void aBackupThatWasWrittenToIsNotOverwritten() {
    restart();
    storage.issueFullBackup(BACKUP);
    try (Manager backup = open(BACKUP, false)) {
      backup.<List<Object>>root().add("only here");
      backup.storeRoot();
    }
    add("a");
    add("b");

    assertRefused(BACKUP, "not in this storage's past");
  }

  @Test
  void norIsACopyWithCommitsThatItsManifestDoesNotList() throws IOException {
    restart();
    add("unsettled");
    for (Path file : disk.files(Simulation.FOLDER).keySet()) {
      Path copy = BACKUP.resolve(Simulation.FOLDER.relativize(file));
      disk.createDirectories(copy.getParent());
      disk.tamper(copy, content(file));
    }

    assertRefused(BACKUP, "not shut down");
    assertThat(backedUp()).containsExactly("unsettled");
  }

  @Test
  void aContinuousBackupWhoseFilesHaveVanishedIsNotCalledComplete() {
    configuration.setBackupSetup(Storage.BackupSetup(BACKUP));
    restart();
    add("a");
    storage.started().backup.step();
    disk.files(BACKUP).keySet().forEach(file -> disk.tamper(file, null));

    assertThat(storage.shutdown()).isFalse();
  }

  @Test
  void oneThatWasOnlyStartedIsContinued() {
    restart();
    storage.issueFullBackup(BACKUP);
    open(BACKUP, false).shutdown();
    add("a");

    storage.issueFullBackup(BACKUP);

    assertThat(backedUp()).containsExactly("a");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 5})
  void aStorageThatWasRolledBackDoesNotOverwriteItsNewerBackup(int commitsSince) {
    Path older = Path.of("/other/older");
    restart();
    storage.issueFullBackup(older);
    add("a");
    add("b");
    storage.issueFullBackup(BACKUP);
    storage.shutdown();

    storage = open(older, false);
    for (int i = 0; i < commitsSince; i++) {
      storage.storeRoot();
    }

    assertRefused(BACKUP, "not in this storage's past");
  }

  @Test
  void aContinuousBackupCatchesUpAfterAGapAndThenRests() {
    configuration.setBackupSetup(Storage.BackupSetup(BACKUP));
    restart();
    add("a");
    assertThat(storage.shutdown()).isTrue();
    try (Manager without = open(Simulation.FOLDER, false)) {
      without.<List<Object>>root().add("b");
      without.storeRoot();
    }
    restart();
    storage.started().backup.step();

    assertThat(backedUp()).containsExactly("a", "b");
    for (Op op : Op.values()) {
      assertThat(count(op, storage.started().backup::step)).isZero();
    }
  }

  @Test
  void itsLagAndItsFailuresShowInTheStatistics() {
    configuration.setBackupSetup(Storage.BackupSetup(BACKUP));
    restart();
    storage.started().backup.step();
    long before = bytes("channel");
    add("a");
    add("b");
    disk.fate = op -> op == Op.SYNC ? Outcome.FAILED : Outcome.DONE;
    storage.started().backup.step();
    disk.fate = op -> Outcome.DONE;

    assertThat(storage.createStorageStatistics().backup())
        .isEqualTo(
            new StorageRawFileStatistics.BackupStatistics(
                2,
                bytes("channel") - before,
                1,
                "Cannot back up into " + BACKUP + ": java.io.IOException: simulated failure"));

    add("the storage goes on");
    storage.started().backup.step();
    assertThat(storage.createStorageStatistics().backup())
        .isEqualTo(new StorageRawFileStatistics.BackupStatistics(0, 0, 1, null));
  }

  @Test
  void shutdownSaysThatTheBackupIsNotComplete() throws IOException {
    disk.createDirectories(BACKUP);
    disk.tamper(BACKUP.resolve("thesis.txt"), new byte[] {1});
    configuration.setBackupSetup(Storage.BackupSetup(BACKUP));
    restart();

    assertThat(storage.shutdown()).isFalse();
  }
}
