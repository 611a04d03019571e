package dev.heapstone.cli;

import static java.util.Objects.requireNonNull;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Directories;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.log.Folder;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A missing or empty folder that is about to be filled. Unless it is kept, it is put back. */
final class NewFolder implements AutoCloseable {
  private static final boolean IS_WINDOWS = File.separatorChar == '\\';

  private final Path path;

  /** The innermost folder that was there: this one, or a parent. */
  private final Path existing;

  private boolean kept;

  NewFolder(Path folder) throws IOException {
    if (!isFree(folder)) {
      throw new StorageException(folder + " is not empty. Name a new or empty folder.");
    }
    path = folder.toAbsolutePath();
    existing = innermostExisting(path, LinkOption.NOFOLLOW_LINKS);
  }

  /** The path itself if it exists, or else its nearest parent that does. */
  static Path innermostExisting(Path path, LinkOption... options) {
    Path found = path.toAbsolutePath();
    while (!Files.exists(found, options)) {
      Path parent = found.getParent();
      if (parent == null) {
        throw new StorageException("There is no drive " + found + ".");
      }
      found = parent;
    }
    return found;
  }

  /** A path that leads back out of a missing folder could end at one that has content. */
  static boolean isFree(Path folder) throws IOException {
    return isMissingOrEmpty(folder) && isMissingOrEmpty(folder.toAbsolutePath().normalize());
  }

  private static boolean isMissingOrEmpty(Path folder) throws IOException {
    return Files.isDirectory(folder)
        ? Directories.content(new RealDisk(), folder).isEmpty()
        : !Files.exists(folder);
  }

  private static boolean isEmpty(Path folder) throws IOException {
    return new RealDisk().list(folder).isEmpty();
  }

  void keep() {
    kept = true;
  }

  @Override
  public void close() throws IOException {
    if (kept || !Files.isDirectory(path)) {
      return;
    }
    RealDisk disk = new RealDisk();
    Path real = path.toRealPath();
    try (Closeable lock = disk.lock(real.resolve(Folder.LOCK), false)) {
      if (lock == null) {
        // Someone else has begun a storage here meanwhile.
        return;
      }
      for (String name : Directories.content(disk, real)) {
        if (!name.equals(Folder.LOCK)) {
          deleteAll(real.resolve(name));
        }
      }
      if (!IS_WINDOWS) {
        disk.delete(real.resolve(Folder.LOCK));
      }
    }
    if (IS_WINDOWS) {
      // It refuses this while the file is locked, also by someone who has begun a storage since.
      disk.delete(real.resolve(Folder.LOCK));
    }
    for (Path made = path;
        !made.equals(existing) && isEmpty(made);
        made = requireNonNull(made.getParent())) {
      disk.delete(made);
    }
  }

  private static void deleteAll(Path top) throws IOException {
    try (Stream<Path> content = Files.walk(top)) {
      for (Path file : content.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
