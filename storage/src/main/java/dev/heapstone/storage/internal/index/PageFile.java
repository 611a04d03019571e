package dev.heapstone.storage.internal.index;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.log.FileHeader;
import dev.heapstone.storage.internal.log.Folder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An index file: packed pages and directories, only ever appended. */
final class PageFile implements Closeable {
  /** Bytes in an index file. Whoever points at them holds their checksum. */
  record Place(PageFile file, long offset, int length, int checksum) {
    byte[] read() {
      return file.read(this);
    }
  }

  final int number;
  private final Path path;
  private final DiskFile file;
  private long size;

  /** The folder that is yet to be synced for this file's name, if it is new. */
  private @Nullable Folder unnamedIn;

  private PageFile(int number, Path path, DiskFile file, long size) {
    this.number = number;
    this.path = path;
    this.file = file;
    this.size = size;
  }

  static PageFile open(Folder folder, int number, boolean writable) throws IOException {
    Path path = folder.numbered(Folder.INDEX, number);
    long size = folder.disk().size(path);
    return new PageFile(
        number, path, folder.open(path, number, writable ? Disk.Mode.WRITE : Disk.Mode.READ), size);
  }

  /** A new file, with a number above {@code after} and above all that are there. */
  static PageFile create(Folder folder, int after) throws IOException {
    int number =
        Math.max(after, Folder.highestNumber(folder.disk(), folder.path(), Folder.INDEX)) + 1;
    Path path = folder.numbered(Folder.INDEX, number);
    PageFile created = new PageFile(number, path, folder.create(path, number), FileHeader.SIZE);
    created.unnamedIn = folder;
    return created;
  }

  /** False if it was deleted or lost its header while it was open. */
  boolean isIn(Folder folder) throws IOException {
    try {
      folder.checkHeader(path, number);
      return true;
    } catch (StorageException e) {
      return false;
    }
  }

  long size() {
    return size;
  }

  Place append(byte[] bytes) throws IOException {
    file.write(size, bytes, 0, bytes.length);
    size += bytes.length;
    return new Place(
        this, size - bytes.length, bytes.length, FileHeader.checksum(bytes, 0, bytes.length));
  }

  private byte[] read(Place place) {
    if (place.offset() < 0 || place.offset() > size - place.length()) {
      throw new IndexDamage(path + " is cut short");
    }
    byte[] bytes = new byte[place.length()];
    try {
      file.read(place.offset(), bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new IndexDamage(path + " cannot be read: " + e);
    }
    if (FileHeader.checksum(bytes, 0, bytes.length) != place.checksum()) {
      throw new IndexDamage(path + " fails a checksum at offset " + place.offset());
    }
    return bytes;
  }

  void sync() throws IOException {
    file.sync();
    if (unnamedIn != null) {
      unnamedIn.disk().syncDirectory(unnamedIn.path());
      unnamedIn = null;
    }
  }

  @Override
  public void close() {
    Closer.close(file);
  }
}
