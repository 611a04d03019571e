package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageTypeStatistics;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/**
 * Gives each test a simulated disk, and ends it with a check of the log, the index and a rebuild.
 */
abstract class SimulatedTestBase {
  static final class Item {
    final byte[] ballast;
    Object next;

    Item(int size, Object next) {
      ballast = new byte[size];
      this.next = next;
    }
  }

  SimulatedDisk disk = new SimulatedDisk(1);
  final StorageConfiguration.Builder configuration = Simulation.configuration();
  Manager storage;
  List<Object> root;

  /** Whether the test leaves the storage damaged. */
  boolean damaged;

  /** With a manager that knows no object, and a list as the root. */
  void restart() {
    if (storage != null) {
      storage.shutdown();
    }
    storage = Simulation.start(disk, configuration);
    root = storage.ensureRoot(ArrayList::new);
  }

  void restartAndRebuild() {
    storage.shutdown();
    Simulation.deleteIndex(disk);
    restart();
  }

  /** Adds to the root and stores it. */
  void add(Object... items) {
    root.addAll(Arrays.asList(items));
    storage.store(root);
  }

  void cleanUp() {
    storage.issueFullGarbageCollection();
    storage.issueFullFileCheck();
  }

  /** How many steps the background takes until it rests. */
  int stepsUntilRest() {
    int steps = 0;
    while (storage.started().housekeeping.step()) {
      assertThat(++steps).as("it must come to rest").isLessThan(100_000);
    }
    return steps;
  }

  long entities(Class<?> type) {
    return storage.createTypeStatistics().stream()
        .filter(its -> its.typeName().equals(type.getName()))
        .mapToLong(StorageTypeStatistics::entityCount)
        .sum();
  }

  List<Path> files(String prefix) {
    return disk.files(Simulation.FOLDER).keySet().stream()
        .filter(file -> file.getFileName().toString().startsWith(prefix))
        .toList();
  }

  long bytes(String prefix) {
    return files(prefix).stream().mapToLong(file -> content(file).length).sum();
  }

  byte[] content(Path file) {
    return disk.content(file);
  }

  void flip(Path file, int offset) {
    byte[] content = content(file);
    content[offset] ^= (byte) (1 << (offset % 8));
    disk.tamper(file, content);
  }

  @AfterEach
  void isSoundAndLeavesNoFileOpen() {
    disk.fate = op -> Outcome.DONE;
    if (!damaged) {
      assertThat(storage.start().verify()).isEmpty();
      restartAndRebuild();
      assertThat(storage.verify()).isEmpty();
    }
    storage.shutdown();
    assertThat(disk.openFiles).isZero();
  }
}
