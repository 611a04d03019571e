package dev.heapstone.cli;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.FusedDisk;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.log.Manifest;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** A command whose first parameter is a storage. */
abstract class StorageCommand implements Callable<Integer> {
  @ParentCommand @Nullable Heapstone parent;

  @Parameters(index = "0", paramLabel = "DIR", description = "The storage's folder.")
  Path directory = Path.of("");

  /** Returns the exit code. */
  abstract int run(Terminal terminal) throws IOException;

  @Override
  public final Integer call() throws IOException {
    return run(requireNonNull(parent).terminal);
  }

  final StorageConfiguration.Builder configuration() {
    return Storage.ConfigurationBuilder().setStorageFileProvider(Storage.FileProvider(directory));
  }

  /** Opens the storage so that no file changes. */
  final FileStore read() throws IOException {
    checkIsStorage();
    return FileStore.open(configuration().setReadOnly(true).createConfiguration(), new RealDisk());
  }

  /** Opening a folder for writing would begin a storage in it. */
  final void checkIsStorage() throws IOException {
    checkIsFolder();
    // By names alone: a storage in use may replace its manifest at any moment.
    if (new RealDisk()
        .list(directory).stream()
            .noneMatch(name -> name.matches("(manifest-|index-|channel_)\\d+"))) {
      throw new StorageException("There is no storage in " + directory.toAbsolutePath() + ".");
    }
  }

  /** A backup that is written to can no longer be continued. */
  final void checkMayChange(boolean force) throws IOException {
    checkIsStorage();
    Manifest manifest;
    try {
      manifest = Manifest.read(new FusedDisk(new RealDisk()), directory);
    } catch (NoSuchFileException e) {
      // It is in use, and opening it says so.
      return;
    }
    if (manifest != null && manifest.isBackup() && !force) {
      throw new StorageException(
          directory
              + " is a backup, or a restored one that no application has started yet. After a"
              + " change, no backup could be added to it. Add --force to go on.");
    }
  }

  final void checkIsFolder() {
    if (!Files.isDirectory(directory)) {
      throw new StorageException("There is no folder " + directory.toAbsolutePath() + ".");
    }
  }

  /** What is written into the storage's own folder would change it. */
  final void checkIsOutside(Path target) throws IOException {
    Path existing = NewFolder.innermostExisting(target);
    if (!Files.isDirectory(existing)) {
      throw new StorageException(existing + " is not a folder.");
    }
    Path real = existing.toRealPath().resolve(existing.relativize(target.toAbsolutePath()));
    if (Files.exists(directory) && real.normalize().startsWith(directory.toRealPath())) {
      throw new StorageException(target + " is in the storage. Name a folder outside it.");
    }
  }
}
