package dev.heapstone.storage.embedded;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.embedded.SimulatedDisk.Outcome;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/** A {@link SimulatedDisk} and the storages on it, for tests in other packages. */
public final class SimulatedMachine {
  private final SimulatedDisk disk;

  public SimulatedMachine(long seed) {
    this(new SimulatedDisk(seed));
  }

  private SimulatedMachine(SimulatedDisk disk) {
    this.disk = disk;
  }

  /** For a storage with small files and no thread of its own. */
  public EmbeddedStorageFoundation foundation(Path folder, int channels) {
    return new EmbeddedStorageFoundation(
        Simulation.configuration()
            .setStorageFileProvider(Storage.FileProvider(folder))
            .setChannelCountProvider(Storage.ChannelCountProvider(channels))
            .createConfiguration(),
        new Surroundings(disk, false));
  }

  /** Asks before each call to the disk whether it is to fail with an {@code IOException}. */
  public void failDiskWhen(BooleanSupplier fails) {
    disk.fate = op -> fails.getAsBoolean() ? Outcome.FAILED : Outcome.DONE;
  }

  /** Another machine with the same files, on which no storage runs. */
  public SimulatedMachine copy() {
    return new SimulatedMachine(disk.afterKill());
  }

  /** Another machine with what a power cut might leave of the files. */
  public SimulatedMachine afterPowerCut() {
    return new SimulatedMachine(disk.afterPowerCut());
  }

  public int openFiles() {
    return disk.openFiles;
  }

  /** Does one step of what the background thread would do. */
  public static void stepInBackground(EmbeddedStorageManager storage) {
    Run run = ((Manager) storage).started();
    run.store.maintain();
    run.graph.tidy();
    run.housekeeping.step();
  }
}
