package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.salvage.Loss;
import dev.heapstone.storage.internal.salvage.Salvage;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * A lack of file descriptors may fail a call, and is never taken for damage. {@link CrashTest} has
 * them run out at each call of a random program.
 */
class DescriptorsTest extends SimulatedTestBase {
  private void fill() {
    restart();
    for (int i = 0; i < 4; i++) {
      add(new Item(1500, null));
    }
    storage.shutdown();
  }

  /**
   * Runs work on copies of the disk. Each time, another of its attempts to open a file finds no
   * descriptor.
   */
  private void atEachCall(Runnable work, Runnable check) {
    SimulatedDisk original = disk;
    int failures = 0;
    for (int spared = 0; ; spared++) {
      disk = original.afterKill();
      disk.limitIsBrief = true;
      AtomicInteger left = new AtomicInteger(spared);
      disk.fate =
          op -> {
            disk.descriptorLimit = left.getAndDecrement() == 0 ? 0 : Integer.MAX_VALUE;
            return Outcome.DONE;
          };
      Throwable thrown = catchThrowable(work::run);
      disk.fate = op -> Outcome.DONE;
      disk.descriptorLimit = Integer.MAX_VALUE;
      if (thrown != null) {
        assertThat(thrown)
            .isInstanceOf(StorageException.class)
            .hasMessageContaining("Too many open files");
        failures++;
      }
      assertThat(disk.openFiles).isZero();
      check.run();
      if (left.get() >= 0) {
        assertThat(failures).isGreaterThan(3);
        return;
      }
    }
  }

  @Test
  void aStartKeepsItsIndexAndSavesWhatItCuts() {
    fill();
    List<Path> dataFiles = files("channel_");
    Path head = dataFiles.get(dataFiles.size() - 1);
    disk.tamper(head, Arrays.copyOf(content(head), content(head).length + 7));
    atEachCall(
        () -> {
          try (Manager started = Simulation.start(disk, configuration)) {
            assertThat(started.started().store.index().rebuilds()).isZero();
          }
        },
        () -> {
          restart();
          assertThat(root).hasSize(4);
          assertThat(disk.files(Simulation.FOLDER.resolve("truncated"))).isNotEmpty();
          storage.shutdown();
        });
  }

  @Test
  void verifyFindsNoDamage() {
    fill();
    // With no root, the start reads few files, and verify must open the others.
    restart();
    storage.setRoot(null);
    storage.storeRoot();
    storage.shutdown();
    atEachCall(
        () -> {
          try (Manager started = Simulation.start(disk, configuration)) {
            assertThat(started.verify()).isEmpty();
          }
        },
        () -> {});
  }

  @Test
  void salvageFindsOnlyTheRealDamage() {
    fill();
    List<Path> dataFiles = files("channel_");
    flip(dataFiles.get(dataFiles.size() - 2), 1000);
    damaged = true;
    List<Loss> expected = salvage(disk.afterKill());
    assertThat(expected).isNotEmpty();
    atEachCall(() -> assertThat(salvage(disk)).isEqualTo(expected), () -> {});
  }

  private static List<Loss> salvage(SimulatedDisk disk) {
    List<Loss> losses = new ArrayList<>();
    Salvage.run(disk, Simulation.FOLDER, Path.of("/other/copy"), losses::add, Progress.NONE);
    return losses;
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it has no such limit")
  void aRealProcessGoesOnOnceItHasDescriptorsAgain(@TempDir Path folder) throws Exception {
    restart();
    Process process =
        new ProcessBuilder(
                "sh",
                "-c",
                "ulimit -n 256 && exec \"$@\"",
                "sh",
                Jvm.current().resolve("bin/java").toString(),
                "-Xmx64m",
                "-cp",
                System.getProperty("java.class.path"),
                Starved.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .start();
    try {
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
      assertThat(output).contains("Too many open files", "ulimit -n", "The commit did not happen");
      try (EmbeddedStorageManager reopened = EmbeddedStorage.start(folder.resolve("storage"))) {
        assertThat(reopened.<List<Object>>root()).hasSize(1 + Starved.ROUNDS);
        assertThat(reopened.verify()).isEmpty();
      }
    } finally {
      process.destroyForcibly();
    }
  }

  /**
   * Commits into new files with 0, 1, 2 and more descriptors to spare, and after that with many.
   */
  static final class Starved {
    static final int ROUNDS = 7;

    public static void main(String[] arguments) throws IOException {
      Path folder = Path.of(arguments[0]);
      Path own = Files.createFile(folder.resolve("own"));
      List<Object> list = new ArrayList<>(List.of(new byte[3000]));
      // With no background thread, which would load classes from folders meanwhile.
      try (EmbeddedStorageManager storage =
          new EmbeddedStorageFoundation(
                  Simulation.configuration()
                      .setStorageFileProvider(Storage.FileProvider(folder.resolve("storage")))
                      .createConfiguration(),
                  new Surroundings(new RealDisk(), false))
              .setRoot(list)
              .start()) {
        storage.storeAll(new byte[3000], new byte[3000]);
        for (int spare = 0; spare < ROUNDS; spare++) {
          Deque<FileInputStream> hoard = openAllBut(spare, own);
          try {
            storage.storeAll(new byte[3000], new byte[3000]);
          } catch (StorageException e) {
            System.out.println(e.getMessage());
          }
          while (!hoard.isEmpty()) {
            hoard.pop().close();
          }
          list.add(new byte[3000]);
          storage.store(list);
        }
      }
    }

    private static Deque<FileInputStream> openAllBut(int spare, Path file) throws IOException {
      Deque<FileInputStream> open = new ArrayDeque<>();
      try {
        while (true) {
          open.push(new FileInputStream(file.toFile()));
        }
      } catch (IOException noneLeft) {
        for (int i = 0; i < spare; i++) {
          open.pop().close();
        }
        return open;
      }
    }
  }
}
