package dev.heapstone.storage.internal.disk;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * A file that gets its name only when it is whole. It is open only while it is written to, so there
 * can be thousands at a time.
 */
public final class OutputFile {
  private static final int WRITE_AT = 16 << 10;

  /** What goes into the file next. */
  public final ByteSink buffer = new ByteSink(256);

  private final Disk disk;
  private final Path path;
  private final Path temporary;
  private long written;

  public OutputFile(Disk disk, Path file) throws IOException {
    this.disk = disk;
    path = file.toAbsolutePath();
    temporary = path.resolveSibling(path.getFileName() + ".tmp");
    disk.createDirectories(requireNonNull(path.getParent()));
    disk.delete(temporary);
    disk.open(temporary, Disk.Mode.CREATE).close();
  }

  public Path path() {
    return path;
  }

  /** The offset in the file of the buffer's end. */
  public long end() {
    return written + buffer.size();
  }

  public void drainIfFull() throws IOException {
    if (buffer.size() >= WRITE_AT) {
      drain(false);
    }
  }

  /** Writes the rest, and syncs. */
  public void finish() throws IOException {
    drain(true);
  }

  private void drain(boolean sync) throws IOException {
    try (DiskFile file = disk.open(temporary, Disk.Mode.WRITE)) {
      file.write(written, buffer.array(), 0, buffer.size());
      if (sync) {
        file.sync();
      }
    }
    written = end();
    buffer.truncate(0);
  }

  /** Gives finished files their names, in place of any that had them. */
  public static void publish(Disk disk, Collection<OutputFile> files) throws IOException {
    Set<Path> directories = new HashSet<>();
    for (OutputFile file : files) {
      disk.rename(file.temporary, file.path);
      directories.add(requireNonNull(file.path.getParent()));
    }
    for (Path directory : directories) {
      disk.syncDirectory(directory);
    }
  }

  /** Removes what is not published. */
  public void discard() {
    Closer.close(() -> disk.delete(temporary));
  }
}
