package dev.heapstone.storage.internal.disk;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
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
 * The default file system. It avoids {@code FileChannel}, which an interrupt closes for everyone.
 */
public final class RealDisk implements Disk {
  @Override
  public DiskFile open(Path file, Mode mode) throws IOException {
    if (mode == Mode.CREATE) {
      if (!file.toFile().createNewFile()) {
        throw new FileAlreadyExistsException(file.toString());
      }
    } else if (Files.notExists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    return new OpenFile(new RandomAccessFile(file.toFile(), mode == Mode.READ ? "r" : "rw"));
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
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void syncDirectory(Path directory) throws IOException {
    if (!Files.isWritable(directory)) {
      // We have changed nothing there, and a read-only file system may refuse the call.
      return;
    }
    AsynchronousFileChannel channel;
    try {
      channel = AsynchronousFileChannel.open(directory, StandardOpenOption.READ);
    } catch (AccessDeniedException e) {
      // Windows cannot open a directory, and nobody can open one that they may only pass through.
      return;
    }
    try (channel) {
      channel.force(true);
    }
  }

  @Override
  public @Nullable Closeable lock(Path file, boolean shared) throws IOException {
    return ProcessLock.acquire(file, shared);
  }

  private static final class OpenFile implements DiskFile {
    /** Each call copies through a native buffer of its size. */
    private static final int LARGEST_CALL = 1 << 20;

    private final RandomAccessFile file;

    /**
     * Where the last write has ended, which spares the next one a seek; -1 if that is not known.
     */
    private long writtenTo = -1;

    OpenFile(RandomAccessFile file) {
      this.file = file;
    }

    @Override
    public int read(long position, byte[] target, int offset, int length) throws IOException {
      writtenTo = -1;
      file.seek(position);
      int done = 0;
      while (done < length) {
        int count = file.read(target, offset + done, Math.min(length - done, LARGEST_CALL));
        if (count < 0) {
          break;
        }
        done += count;
      }
      return done;
    }

    @Override
    public void write(long position, byte[] source, int offset, int length) throws IOException {
      if (position != writtenTo) {
        file.seek(position);
      }
      writtenTo = -1;
      for (int done = 0; done < length; done += LARGEST_CALL) {
        file.write(source, offset + done, Math.min(length - done, LARGEST_CALL));
      }
      writtenTo = position + length;
    }

    @Override
    public void truncate(long length) throws IOException {
      writtenTo = -1;
      file.setLength(length);
    }

    @Override
    public void sync() throws IOException {
      file.getFD().sync();
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
