package dev.heapstone.storage.internal.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A file of a file system other than the default one, such as a zip file's. It can be read, or be
 * created and written from start to end. When it becomes durable is up to that file system.
 */
public final class ForeignFile implements DiskFile {
  private final SeekableByteChannel channel;

  private ForeignFile(SeekableByteChannel channel) {
    this.channel = channel;
  }

  public static boolean isForeign(Path path) {
    return !path.getFileSystem().equals(FileSystems.getDefault());
  }

  static ForeignFile open(Path path, Disk.Mode mode) throws IOException {
    return new ForeignFile(
        switch (mode) {
          case READ -> Files.newByteChannel(path);
          case CREATE ->
              Files.newByteChannel(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
          // The zip file system would empty the file.
          case WRITE -> throw new IOException(path.toUri() + " cannot be changed in place");
        });
  }

  @Override
  public int read(long position, byte[] target, int offset, int length) throws IOException {
    seek(position);
    ByteBuffer buffer = ByteBuffer.wrap(target, offset, length);
    while (buffer.hasRemaining() && channel.read(buffer) >= 0) {}
    return buffer.position() - offset;
  }

  @Override
  public void write(long position, byte[] source, int offset, int length) throws IOException {
    seek(position);
    for (ByteBuffer buffer = ByteBuffer.wrap(source, offset, length); buffer.hasRemaining(); ) {
      channel.write(buffer);
    }
  }

  /** Some file systems cannot seek in a file that is being written. */
  private void seek(long position) throws IOException {
    if (channel.position() != position) {
      channel.position(position);
    }
  }

  @Override
  public void truncate(long length) throws IOException {
    channel.truncate(length);
  }

  @Override
  public void sync() {
    // Java has no call for it that all file systems know.
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
