package dev.heapstone.storage.internal.salvage;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Directories;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.FusedDisk;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.FolderLock;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.log.Remains;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Copies the newest intact record of each entity into a new storage, under the same id. The copy
 * has no dangling reference. The damaged storage is only read.
 */
public final class Salvage {
  private static final int COMMIT_BYTES = 4 << 20;

  /** Scanning, triage and copying each count as this much progress. */
  private static final long PHASE = 1000;

  /**
   * What is in the copy.
   *
   * @param entities whether or not the root still reaches them
   */
  public record Result(long entities, boolean hasRoot) {}

  private final Survivors survivors;
  private final Triage triage;
  private final Mender mender;
  private final FileStore target;
  private final ByteSource body = new ByteSource();
  private RecordBatch batch = new RecordBatch();
  private long entities;

  private Salvage(Survivors survivors, Triage triage, Consumer<Loss> losses, FileStore target) {
    this.survivors = survivors;
    this.triage = triage;
    this.target = target;
    mender = new Mender(survivors::has, losses);
  }

  /**
   * Salvages the storage in {@code source}.
   *
   * @param losses hears of all damage, and of each way in which the copy differs
   * @throws StorageException if there is no storage, if it is in use or too new, if the target is
   *     not empty, or if it cannot be written. A part of the copy may then be there, and does not
   *     start
   */
  public static Result run(
      Disk disk, Path source, Path target, Consumer<Loss> losses, Progress progress) {
    Path from = source.toAbsolutePath();
    Path to = target.toAbsolutePath();
    Folder.checkFileSystem(from, "storage");
    Folder.checkFileSystem(to, "salvage");
    FolderLock lock = null;
    try {
      checkTarget(disk, from, to);
      lock = lock(disk, from);
      Remains remains =
          Remains.find(
              new FusedDisk(disk),
              from,
              what -> losses.accept(new Loss(Loss.Kind.DAMAGE, 0, what)));
      lock.lockManifestsAgain();
      try (Survivors survivors = new Survivors(remains, losses)) {
        survivors.find(phase(0, progress));
        Triage triage = new Triage(survivors, losses);
        triage.run(phase(1, progress));
        try (FileStore store =
            FileStore.open(Storage.Configuration(Storage.FileProvider(to)), disk)) {
          // The first commit syncs the folder, and so this name.
          disk.open(to.resolve(Folder.UNFINISHED), Disk.Mode.CREATE).close();
          Result result = new Salvage(survivors, triage, losses, store).copy(phase(2, progress));
          disk.delete(to.resolve(Folder.UNFINISHED));
          return result;
        }
      }
    } catch (IOException e) {
      throw new StorageException("Cannot salvage " + from + " into " + to + ": " + e, e);
    } finally {
      Closer.close(lock);
    }
  }

  private static void checkTarget(Disk disk, Path source, Path target) throws IOException {
    if (target.normalize().startsWith(source.normalize())
        || !Directories.content(disk, target).isEmpty()) {
      throw new StorageException(
          "Cannot salvage into " + target + ". Name a new or empty folder outside the storage.");
    }
  }

  private static FolderLock lock(Disk disk, Path folder) throws IOException {
    if (Directories.content(disk, folder).isEmpty()) {
      throw new StorageException("There is no storage in " + folder + ".");
    }
    return FolderLock.take(new FusedDisk(disk), folder, true);
  }

  private static Progress phase(int number, Progress whole) {
    return (done, total) -> whole.report(number * PHASE + done * PHASE / total, 3 * PHASE);
  }

  private Result copy(Progress progress) {
    long total = survivors.versions.count();
    survivors.versions.forEachId(
        id -> {
          if (Root.withRecord(id) == null) {
            copy(id);
            progress.report(entities, total);
          }
        });
    triage.roots().forEach((root, entity) -> root.write(entity, batch));
    commit();
    return new Result(entities, triage.roots().containsKey(Root.APPLICATION));
  }

  private void copy(long id) {
    survivors.read(id, body);
    ByteSink out = batch.begin();
    if (id < 0) {
      out.writeBytes(body.array(), body.position(), body.remaining());
    } else {
      long type = body.readUnsigned();
      out.writeUnsigned(type);
      mender.copy(id, triage.definition(type), body, out);
      entities++;
    }
    batch.end(id);
    if (batch.bodyBytes() >= COMMIT_BYTES) {
      commit();
    }
  }

  private void commit() {
    if (batch.size() > 0) {
      target.commit(new Copies(batch));
      batch = new RecordBatch();
    }
  }

  private record Copies(RecordBatch prepare) implements Commit {
    @Override
    public boolean readsStore() {
      return false;
    }

    @Override
    public void succeeded() {}

    @Override
    public void failed() {}
  }
}
