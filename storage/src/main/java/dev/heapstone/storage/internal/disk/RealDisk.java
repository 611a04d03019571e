package dev.heapstone.storage.internal.disk;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The machine's files. A path of another file system, such as a zip file's, is good only for what
 * exports and imports do: see {@link ForeignFile}.
 */
public final class RealDisk implements Disk {
  @Override
  public DiskFile open(Path file, Mode mode) throws IOException {
    if (ForeignFile.isForeign(file)) {
      return ForeignFile.open(file, mode);
    }
    try {
      return mode == Mode.CREATE ? RealFile.create(file) : RealFile.open(file, mode == Mode.WRITE);
    } catch (IOException e) {
      throw SystemErrors.ofOpening(e);
    }
  }

  @Override
  public long size(Path file) throws IOException {
    return Files.size(file);
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        names.add(entry.getFileName().toString());
      }
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    } catch (IOException e) {
      // Not every system says so itself.
      throw Files.isRegularFile(directory)
          ? new NotDirectoryException(directory.toString())
          : SystemErrors.ofOpening(e);
    }
    return names;
  }

  @Override
  public void createDirectory(Path directory) throws IOException {
    try {
      if (!Files.isDirectory(directory)) {
        Files.createDirectory(directory);
      }
    } catch (FileAlreadyExistsException e) {
      if (!Files.isDirectory(directory)) {
        throw new NotDirectoryException(directory.toString());
      }
    }
  }

  @Override
  public void delete(Path file) throws IOException {
    Files.deleteIfExists(file);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    Files.move(
        from,
        to,
        ForeignFile.isForeign(to)
            ? StandardCopyOption.REPLACE_EXISTING
            : StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public DiskDirectory openDirectory(Path directory) throws IOException {
    // Java cannot open a directory on Windows. Where we cannot write, we have changed nothing, and
    // a read-only file system may refuse the sync.
    if (SystemErrors.IS_WINDOWS
        || ForeignFile.isForeign(directory)
        || !Files.isWritable(directory)) {
      return new RealDirectory(null);
    }
    try {
      return new RealDirectory(AsynchronousFileChannel.open(directory, StandardOpenOption.READ));
    } catch (AccessDeniedException e) {
      // Nobody can open a directory that they may only pass through.
      return new RealDirectory(null);
    } catch (IOException e) {
      throw SystemErrors.ofOpening(e);
    }
  }

  @Override
  public @Nullable DiskLock lock(Path file, boolean shared) throws IOException {
    try {
      return ProcessLock.acquire(file, shared);
    } catch (IOException e) {
      throw SystemErrors.ofOpening(e);
    }
  }

  /** Without a channel, it cannot be synced. */
  private record RealDirectory(@Nullable AsynchronousFileChannel channel) implements DiskDirectory {
    @Override
    public void sync() throws IOException {
      try {
        if (channel != null) {
          channel.force(true);
        }
      } catch (IOException e) {
        // Some network and container volumes sync files, but no directories.
        if (!SystemErrors.isUnsupportedSync(e)) {
          throw e;
        }
      }
    }

    @Override
    public void close() throws IOException {
      if (channel != null) {
        channel.close();
      }
    }
  }
}
