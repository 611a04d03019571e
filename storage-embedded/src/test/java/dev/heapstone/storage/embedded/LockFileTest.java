package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.SimulatedDisk.Fate;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Somebody deletes or replaces the lock file of a folder that is in use. */
class LockFileTest extends SimulatedTestBase {
  private static final Path LOCK = Simulation.FOLDER.resolve("used.lock");
  private static final Path BACKUP = Path.of("/other/backup").toAbsolutePath();

  /** What a writer can do next. */
  enum Next {
    COMMIT(storage -> storage.store(new Item(5000, null))),
    CHECKPOINT(storage -> storage.started().store.checkpoint()),
    DISSOLVE(Manager::issueFullFileCheck),
    BACKGROUND(storage -> storage.started().store.maintain()),
    SHUTDOWN(Manager::shutdown);

    @SuppressWarnings("ImmutableEnumChecker") // none of them has state
    final Consumer<Manager> action;

    Next(Consumer<Manager> action) {
      this.action = action;
    }
  }

  /** Leaves files to dissolve, and commits that no checkpoint has. */
  private void fill() {
    restart();
    add("kept", new Item(1500, null));
    for (int i = 0; i < 5; i++) {
      storage.store(root.get(1));
    }
  }

  private Manager startAnother(Path folder, boolean readOnly) {
    return Simulation.start(
        disk,
        Simulation.configuration()
            .setStorageFileProvider(Storage.FileProvider(folder))
            .setReadOnly(readOnly));
  }

  private void assertOthersAreRefused(Path folder) {
    for (boolean readOnly : List.of(false, true)) {
      assertThatThrownBy(() -> startAnother(folder, readOnly))
          .isInstanceOf(StorageException.class)
          .hasMessageContaining("is in use");
    }
  }

  @ParameterizedTest
  @EnumSource
  void afterADeletionOthersAreRefusedAndTheWriterGoesOn(Next next) {
    fill();
    disk.tamper(LOCK, null);
    assertOthersAreRefused(Simulation.FOLDER);

    next.action.accept(storage);

    assertThat(files("used.lock")).containsExactly(LOCK);
    storage.start();
    add("later");
    restart();
    assertThat(root).hasSize(3).startsWith("kept").endsWith("later");
  }

  @Test
  void thereIsNoMomentAtWhichAnotherGetsIn() {
    fill();
    storage.issueFullBackup(BACKUP);
    AtomicInteger attempts = new AtomicInteger();
    beforeEachChange(
        () -> {
          disk.tamper(LOCK, null);
          assertOthersAreRefused(Simulation.FOLDER);
          attempts.incrementAndGet();
        });

    add(new Item(5000, null));
    cleanUp();
    storage.shutdown();

    disk.fate = op -> Outcome.DONE;
    assertThat(attempts).hasValueGreaterThan(20);
    restart();
    assertThat(root).hasSize(3);
  }

  @Test
  void norDoesAnyoneGetIntoABackupThatIsBeingWritten() {
    fill();
    storage.issueFullBackup(BACKUP);
    add("later");
    beforeEachChange(
        () -> {
          disk.tamper(BACKUP.resolve("used.lock"), null);
          assertOthersAreRefused(BACKUP);
        });

    storage.issueFullBackup(BACKUP);

    disk.fate = op -> Outcome.DONE;
    try (Manager backup = startAnother(BACKUP, true)) {
      assertThat(backup.<List<Object>>root()).endsWith("later");
    }
  }

  private void beforeEachChange(Runnable action) {
    disk.fate =
        op -> {
          if (op.changes()) {
            Fate fate = disk.fate;
            disk.fate = other -> Outcome.DONE;
            action.run();
            disk.fate = fate;
          }
          return Outcome.DONE;
        };
  }

  @Test
  void aReaderKeepsWritersAndBackupsOutWithoutALockFile() {
    fill();
    storage.issueFullBackup(BACKUP);
    disk.tamper(BACKUP.resolve("used.lock"), null);
    try (Manager reader = startAnother(BACKUP, true)) {
      assertThatThrownBy(() -> startAnother(BACKUP, false)).hasMessageContaining("is in use");
      assertThatThrownBy(() -> storage.issueFullBackup(BACKUP)).hasMessageContaining("is in use");
      assertThat(reader.verify()).isEmpty();
    }
  }

  /** Version 0.1.0 creates the file if it is missing, and then writes. */
  @ParameterizedTest
  @EnumSource
  void afterAReplacementTheWriterChangesNothingAndSaysWhy(Next next) {
    fill();
    disk.tamper(LOCK, new byte[0]);
    assertOthersAreRefused(Simulation.FOLDER);
    Map<Path, ByteBuffer> before = disk.files(Simulation.FOLDER);

    Throwable thrown = catchThrowable(() -> next.action.accept(storage));

    if (next != Next.CHECKPOINT && next != Next.SHUTDOWN) {
      assertSaysWhy(thrown);
    }
    if (next != Next.SHUTDOWN) {
      assertSaysWhy(catchThrowable(storage::storeRoot));
    }
    storage.shutdown();
    assertThat(disk.files(Simulation.FOLDER)).isEqualTo(before);
    restart();
    assertThat(root).hasSize(2).startsWith("kept");
  }

  private static void assertSaysWhy(Throwable thrown) {
    assertThat(thrown)
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll(LOCK + " was deleted or replaced", "start one again");
  }

  @ParameterizedTest
  @EnumSource
  void aReplacementInTheMiddleOfACommitLosesNoEarlierOne(Durability durability) {
    configuration.setDurability(durability);
    fill();
    beforeEachChange(() -> disk.tamper(LOCK, new byte[0]));

    assertSaysWhy(catchThrowable(() -> add(new Item(5000, null))));

    disk.fate = op -> Outcome.DONE;
    disk = disk.afterKill();
    storage = null;
    restart();
    assertThat(root).hasSize(2).startsWith("kept");
  }

  /** As when version 0.1.0 has written and shut down, and the lock file was deleted again. */
  @Test
  void aWriterWhoseManifestIsGoneTooStops() {
    fill();
    Path manifest = files("manifest-").get(0);
    byte[] content = content(manifest);
    disk.tamper(manifest, null);
    disk.tamper(LOCK, null);

    assertSaysWhy(catchThrowable(storage::storeRoot));

    disk.tamper(manifest, content);
    restart();
  }

  @Test
  void aLockFileThatCannotBeCreatedYetStopsNothing() {
    restart();
    add("first");
    disk.tamper(LOCK, null);
    disk.descriptorLimit = 0;
    add("second");
    assertThat(files("used.lock")).isEmpty();

    disk.descriptorLimit = Integer.MAX_VALUE;
    add("third");

    assertThat(files("used.lock")).containsExactly(LOCK);
  }
}
