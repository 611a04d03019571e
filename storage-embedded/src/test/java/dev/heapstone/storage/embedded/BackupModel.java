package dev.heapstone.storage.embedded;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** What a crash may leave in an {@link Application}'s backup. */
final class BackupModel {
  static final Path FOLDER = Path.of("/other/backups/daily");

  enum Mode {
    NONE,
    FULL,
    CONTINUOUS
  }

  final Mode mode;

  /** The last backup that has ended, and those begun since. */
  final List<Model> allowed = new ArrayList<>(List.of(Model.EMPTY));

  boolean hasEnded;

  BackupModel(Mode mode) {
    this.mode = mode;
  }

  /** Runs what backs up this state, and says whether it has. */
  void run(Model state, BooleanSupplier backup) {
    allowed.add(state);
    if (backup.getAsBoolean()) {
      allowed.subList(0, allowed.size() - 1).clear();
      hasEnded = true;
    }
  }

  void backUp(Manager storage, Model state) {
    run(
        state,
        () -> {
          if (mode == Mode.FULL) {
            storage.issueFullBackup(FOLDER);
            return true;
          }
          storage.started().backup.step();
          return storage.started().backup.isComplete();
        });
  }
}
