package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.SimulatedDisk.Fate;
import java.util.List;
import java.util.Random;

/** Opens what crashes leave of an application's backup, and goes on with it. */
final class BackupCheck {
  private final Application application;
  private final Fate fate;
  private final Random random;

  BackupCheck(Application application, Fate fate, Random random) {
    this.application = application;
    this.fate = fate;
    this.random = random;
  }

  void check(SimulatedDisk disk) {
    restore(disk.afterKill(), application.backup.allowed);
    if (random.nextInt(3) == 0) {
      resume(disk);
    }
  }

  /** The backup starts at a whole commit, and stays at that one. */
  private void restore(SimulatedDisk disk, List<Model> allowed) {
    disk.fate = fate;
    Manager restored;
    try {
      restored = start(disk);
    } catch (StorageException e) {
      assertThat(application.backup.hasEnded).as(e.getMessage()).isFalse();
      assertThat(e).hasMessageContaining("has not finished");
      return;
    }
    Model found = Model.of(restored.root());
    found.checkIsOneOf(allowed);
    assertThat(restored.verify()).isEmpty();
    try (Manager again = start(disk.afterPowerCut())) {
      Model.of(again.root()).checkIsOneOf(List.of(found));
    }
    restored.shutdown();
  }

  /** The recovered storage can back up into what is left. */
  private void resume(SimulatedDisk disk) {
    disk.fate = fate;
    try (Manager storage = Simulation.start(disk, Simulation.configuration())) {
      storage.issueFullBackup(BackupModel.FOLDER);
      try (Manager restored = start(disk.afterPowerCut())) {
        Model.of(restored.root()).checkIsOneOf(List.of(Model.of(storage.root())));
      }
    }
  }

  private static Manager start(SimulatedDisk disk) {
    return Simulation.start(
        disk,
        Simulation.configuration()
            .setStorageFileProvider(Storage.FileProvider(BackupModel.FOLDER)));
  }
}
