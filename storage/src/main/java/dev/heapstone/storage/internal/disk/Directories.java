package dev.heapstone.storage.internal.disk;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Tells what is in a directory, and makes the path to it durable. */
public final class Directories {
  /** What file managers put into any folder, and operating systems at the top of a disk. */
  private static final Set<String> SYSTEM_NAMES =
      Set.of(
          ".ds_store",
          "thumbs.db",
          "desktop.ini",
          "lost+found",
          ".fseventsd",
          ".spotlight-v100",
          ".trashes",
          "$recycle.bin",
          "system volume information");

  private Directories() {}

  /**
   * The names in a directory, less those that the system has put there by itself. A directory that
   * has no others counts as empty.
   */
  public static List<String> content(Disk disk, Path directory) throws IOException {
    return disk.list(directory).stream()
        .filter(name -> !SYSTEM_NAMES.contains(name.toLowerCase(Locale.ROOT)))
        .toList();
  }

  /** Makes the names in a directory durable, and the path to it as {@link #syncPath} does. */
  public static void syncWithPath(Disk disk, Path directory) throws IOException {
    disk.syncDirectory(directory);
    syncPath(disk, directory);
  }

  /**
   * Makes a directory's name durable, and those of the parents that hold nothing else: this process
   * may have made them, or one that was killed.
   */
  public static void syncPath(Disk disk, Path directory) throws IOException {
    for (Path parent = directory.getParent(); parent != null; parent = parent.getParent()) {
      disk.syncDirectory(parent);
      if (!holdsOneName(disk, parent)) {
        return;
      }
    }
  }

  private static boolean holdsOneName(Disk disk, Path directory) throws IOException {
    try {
      return content(disk, directory).size() == 1;
    } catch (AccessDeniedException e) {
      return false;
    }
  }
}
