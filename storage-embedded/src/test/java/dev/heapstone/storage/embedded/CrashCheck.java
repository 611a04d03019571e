package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.embedded.Model.Node;
import dev.heapstone.storage.embedded.SimulatedDisk.Fate;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Opens what crashes leave of an application's disk, and checks that the promises hold. */
final class CrashCheck {
  private static final Path TRUNCATED = Simulation.FOLDER.resolve("truncated");

  /** How many crashes were checked. */
  long crashes;

  /** Applies to each disk that a check makes. */
  private final Fate fate;

  private final Application application;
  private final Random random;

  CrashCheck(Application application, long seed, Fate fate) {
    this.application = application;
    this.fate = fate;
    random = new Random(seed);
  }

  /**
   * Cuts the power now, and sometimes kills the process instead. The application notices nothing.
   */
  void crashNow() {
    if (application.backup.mode != BackupModel.Mode.NONE) {
      crashes++;
      new BackupCheck(application, fate, random)
          .check(
              random.nextInt(4) == 0
                  ? application.disk.afterKill()
                  : application.disk.afterPowerCut());
      return;
    }
    recover(
        application.disk.afterPowerCut(),
        application.allowedAfterPowerCut(),
        random.nextInt(12) == 0);
    if (random.nextInt(4) == 0) {
      recover(
          application.disk.afterKill(),
          application.allowedAfterKill(),
          application.allowedAfterPowerCut(),
          random.nextInt(4) == 0);
    }
  }

  private void recover(SimulatedDisk disk, List<Model> allowed, boolean crashAgain) {
    recover(disk, allowed, allowed, crashAgain);
  }

  /**
   * With {@code crashAgain}, recovery itself is cut and killed before each change that it makes.
   */
  private void recover(
      SimulatedDisk disk, List<Model> allowed, List<Model> allowedAfterCut, boolean crashAgain) {
    crashes++;
    disk.fate =
        op -> {
          if (crashAgain && op.changes()) {
            recover(disk.afterPowerCut(), allowedAfterCut, false);
            recover(disk.afterKill(), allowed, false);
          }
          return fate.of(op);
        };
    Set<Path> before = disk.files(Simulation.FOLDER).keySet();
    Manager storage = Simulation.start(disk, application.configuration(random));
    disk.fate = fate;
    Model found = Model.of(storage.root());
    found.checkIsOneOf(allowed);
    assertThat(storage.verify()).isEmpty();
    assertThat(storage.started().store.index().rebuilds()).as("rebuilds of the index").isZero();
    Map<Path, ByteBuffer> saved = disk.files(TRUNCATED);
    saved.keySet().removeAll(before);
    Set<Path> cut = new HashSet<>(before);
    cut.removeAll(disk.files(Simulation.FOLDER).keySet());
    cut.removeIf(file -> !file.toString().endsWith(".dat"));
    goOn(storage, disk, saved, cut);
  }

  /** What was recovered must survive the next power cut, with or without a further commit. */
  private void goOn(
      Manager storage, SimulatedDisk disk, Map<Path, ByteBuffer> saved, Set<Path> cut) {
    List<Model> allowed = new ArrayList<>();
    if (random.nextBoolean()) {
      Node root = storage.root() != null ? storage.root() : storage.setRoot(new Node(Model.ROOT));
      root.value = -1;
      storage.storeRoot();
      storage.issueStorageFlush();
    } else {
      application.undecided().ifPresent(allowed::add);
    }
    allowed.add(Model.of(storage.root()));
    SimulatedDisk again = disk.afterPowerCut();
    storage.shutdown();
    assertThat(disk.openFiles).isZero();
    assertThat(again.files(TRUNCATED).entrySet().containsAll(saved.entrySet()))
        .as("what was cut is saved")
        .isTrue();
    assertThat(Collections.disjoint(again.files(Simulation.FOLDER).keySet(), cut))
        .as("what was cut stays away")
        .isTrue();
    if (random.nextInt(3) == 0) {
      Simulation.deleteIndex(again);
    }
    try (Manager reopened =
        Simulation.start(
            again, application.configuration(random).setReadOnly(storage.root() != null))) {
      Model.of(reopened.root()).checkIsOneOf(allowed);
    }
  }
}
