package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.internal.backup.ContinuousBackup;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Backups beside real threads. */
class LiveBackupTest extends StorageTestBase {
  private static final int ACCOUNTS = 8;

  private Path backup() {
    return temporary.resolve("backup");
  }

  @Test
  void aBackupIsOneCommitWhileWritersAndHousekeepingGoOn() {
    List<Box<Integer>> accounts = new ArrayList<>();
    IntStream.range(0, ACCOUNTS).forEach(i -> accounts.add(new Box<>(0)));
    var storage =
        start(
            EmbeddedStorage.Foundation(
                    configuration()
                        .setDurability(Durability.RELAXED)
                        .setChannelCountProvider(Storage.ChannelCountProvider(3))
                        .setDataFileEvaluator(Storage.DataFileEvaluator(1024, 2048)))
                .setRoot(accounts));
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> writers =
        inThread(
            () ->
                together(
                    2,
                    thread -> {
                      for (int i = 0; !done.get(); i++) {
                        Box<Integer> from = accounts.get(thread * 4 + i % 2);
                        Box<Integer> to = accounts.get(thread * 4 + 2 + i % 2);
                        from.value--;
                        to.value++;
                        storage.storeAll(from, to);
                        if (i % 200 == 0) {
                          storage.issueFullFileCheck();
                        }
                      }
                    }));
    Set<Integer> seen = new HashSet<>();
    try {
      while (seen.size() < 10 && !writers.isDone()) {
        storage.issueFullBackup(backup());
        try (var copy =
            EmbeddedStorage.start(
                configuration()
                    .setStorageFileProvider(Storage.FileProvider(backup()))
                    .setReadOnly(true))) {
          List<Box<Integer>> found = copy.root();
          assertThat(found.stream().mapToInt(account -> account.value).sum()).isZero();
          assertThat(copy.verify()).isEmpty();
          seen.add(found.get(0).value);
        }
      }
    } finally {
      done.set(true);
      writers.join();
    }
  }

  @Test
  void aContinuousBackupFollowsByItselfAndIsCompleteAtTheShutdown() throws InterruptedException {
    Box<String> root = new Box<>("first");
    var storage =
        start(
            EmbeddedStorage.Foundation(
                    configuration().setBackupSetup(Storage.BackupSetup(backup())))
                .setRoot(root));
    while (storage.createStorageStatistics().backup().lagCommits() > 0) {
      Thread.sleep(5);
    }
    root.value = "last";
    storage.store(root);

    assertThat(storage.shutdown()).isTrue();
    assertThat(start(EmbeddedStorage.Foundation(backup())).<Box<String>>root().value)
        .isEqualTo("last");
  }

  @Test
  void theShutdownWaitsForSomeoneWhoLooksIntoTheBackup() throws InterruptedException {
    Box<String> root = new Box<>("first");
    start(root).issueFullBackup(backup());
    reopen().shutdown();
    var reader =
        start(
            EmbeddedStorage.Foundation(
                configuration()
                    .setStorageFileProvider(Storage.FileProvider(backup()))
                    .setReadOnly(true)));
    var storage =
        start(
            EmbeddedStorage.Foundation(
                configuration().setBackupSetup(Storage.BackupSetup(backup()))));
    ContinuousBackup backup = ((Manager) storage).started().backup;

    CompletableFuture<Void> shutdown = inThread(() -> assertThat(storage.shutdown()).isTrue());
    while (backup.statistics().failureCount() < 3 && !shutdown.isDone()) {
      Thread.sleep(5);
    }
    reader.shutdown();

    shutdown.join();
  }

  @Test
  void aTargetThatHangsHoldsUpNeitherStoresNorTheShutdown() throws InterruptedException {
    HookedDisk disk = new HookedDisk();
    CompletableFuture<Thread> hung = new CompletableFuture<>();
    CompletableFuture<Void> released = new CompletableFuture<>();
    disk.beforeEachWrite(
        () -> {
          if (Thread.currentThread().getName().equals("heapstone-backup")) {
            hung.complete(Thread.currentThread());
            released.join();
          }
        });
    Box<String> root = new Box<>("first");
    var storage =
        start(
            disk.foundation(configuration().setBackupSetup(Storage.BackupSetup(backup())))
                .setRoot(root));
    Thread thread = hung.join();
    root.value = "last";
    storage.store(root);

    assertThat(storage.shutdown()).isFalse();

    released.complete(null);
    thread.join();
    assertThat(reopenedRoot(root).value).isEqualTo("last");
  }
}
