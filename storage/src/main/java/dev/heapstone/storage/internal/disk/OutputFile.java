package dev.heapstone.storage.internal.disk;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A file that gets its name only when it is whole. It is open only while it is written to, so there
 * can be thousands at a time. Only a {@link ForeignFile} stays open, as it cannot be opened again.
 */
public final class OutputFile {
  private static final int WRITE_AT = 16 << 10;

  /** What goes into the file next. */
  public final ByteSink buffer = new ByteSink(256);

  private final Disk disk;
  private final Path path;
  private final Path temporary;
  private long written;
  private @Nullable DiskFile open;

  public OutputFile(Disk disk, Path file) throws IOException {
    this.disk = disk;
    path = file.toAbsolutePath();
    temporary = path.resolveSibling(path.getFileName() + ".tmp");
    disk.createDirectories(requireNonNull(path.getParent()));
    disk.delete(temporary);
    open = disk.open(temporary, Disk.Mode.CREATE);
    pause();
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
      drain();
      pause();
    }
  }

  /** Writes the rest, and syncs. */
  public void finish() throws IOException {
    drain().sync();
    close();
  }

  private DiskFile drain() throws IOException {
    DiskFile file = open != null ? open : disk.open(temporary, Disk.Mode.WRITE);
    open = file;
    file.write(written, buffer.array(), 0, buffer.size());
    written = end();
    buffer.truncate(0);
    return file;
  }

  private void pause() throws IOException {
    if (!ForeignFile.isForeign(path)) {
      close();
    }
  }

  private void close() throws IOException {
    DiskFile file = open;
    open = null;
    if (file != null) {
      file.close();
    }
  }

  /** Gives finished files their names, in place of any that had them. */
  public static void publish(Disk disk, Collection<OutputFile> files) throws IOException {
    Set<Path> directories = new HashSet<>();
    for (OutputFile file : files) {
      disk.rename(file.temporary, file.path);
      directories.add(requireNonNull(file.path.getParent()));
    }
    for (Path directory : directories) {
      Directories.syncWithPath(disk, directory);
    }
  }

  /** Removes what is not published. */
  public void discard() {
    Closer.close(this::close);
    Closer.close(() -> disk.delete(temporary));
  }
}
