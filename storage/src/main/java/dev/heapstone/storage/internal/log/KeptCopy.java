package dev.heapstone.storage.internal.log;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Directories;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;

/**
 * A copy, in the deletion or truncation directory, of bytes that the storage is about to remove.
 */
public final class KeptCopy {
  private KeptCopy() {}

  /**
   * Copies a file from an offset on to a new file, intact or not. The copy and its name are durable
   * when this returns, so the original can go. A copy that fails is removed.
   */
  public static void save(Folder source, Path file, long from, Path target) throws IOException {
    Path directory = requireNonNull(target.getParent());
    Disk disk = source.diskFor(directory);
    try (DiskFile in = disk.open(file, Disk.Mode.READ);
        DiskFile out = disk.open(target, Disk.Mode.CREATE)) {
      in.copy(from, out, 0, disk.size(file) - from);
      out.sync();
      Directories.syncWithPath(disk, directory);
    } catch (FileAlreadyExistsException e) {
      throw e;
    } catch (IOException | RuntimeException | Error e) {
      // Behind a new fuse, as a failed sync has blown the other.
      Closer.close(() -> source.diskFor(directory).delete(target));
      throw e;
    }
  }
}
