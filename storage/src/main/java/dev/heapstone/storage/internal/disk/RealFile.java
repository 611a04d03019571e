package dev.heapstone.storage.internal.disk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A file of the default file system. It avoids {@code FileChannel}, which an interrupt closes for
 * everyone.
 *
 * <p>On macOS, {@code FileDescriptor.sync} leaves the data in the drive's cache, and only a
 * channel's {@code force} gets it through a power cut. So a file that is written has a second
 * descriptor, an {@link AsynchronousFileChannel}. Its {@code force} runs on the calling thread and
 * ignores interrupts. It is opened with the file, so that no sync fails for want of a descriptor.
 * Windows does without: both calls are the same there, and such a channel would start threads.
 */
final class RealFile implements DiskFile {
  /** Each call copies through a native buffer of its size. */
  private static final int LARGEST_CALL = 1 << 20;

  private final RandomAccessFile file;
  private final @Nullable AsynchronousFileChannel channel;

  /** Where the last write has ended, which spares the next one a seek; -1 if that is not known. */
  private long writtenTo = -1;

  private RealFile(RandomAccessFile file, @Nullable AsynchronousFileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  static RealFile open(Path path, boolean writable) throws IOException {
    if (Files.notExists(path)) {
      throw new NoSuchFileException(path.toString());
    }
    RandomAccessFile file = new RandomAccessFile(path.toFile(), writable ? "rw" : "r");
    try {
      return new RealFile(
          file,
          writable && !SystemErrors.IS_WINDOWS
              ? AsynchronousFileChannel.open(path, StandardOpenOption.WRITE)
              : null);
    } catch (IOException | RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  /** Leaves no file if it fails. */
  static RealFile create(Path path) throws IOException {
    Files.createFile(path);
    try {
      return open(path, true);
    } catch (IOException | RuntimeException | Error e) {
      Files.deleteIfExists(path);
      throw e;
    }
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
    if (channel != null) {
      channel.force(true);
    } else {
      file.getFD().sync();
    }
  }

  @Override
  public void close() throws IOException {
    try (file) {
      if (channel != null) {
        channel.close();
      }
    }
  }
}
