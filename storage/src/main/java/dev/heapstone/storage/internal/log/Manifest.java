package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskDirectory;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.disk.FusedDisk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What is settled: every byte that it lists is durable and must be there. A new one is written
 * under a temporary name and renamed, so the one with the highest number is whole unless it is
 * damaged.
 *
 * @param checkpoint the index as of the same commit, if one was written
 */
public record Manifest(
    UUID storageId, int number, Role role, LogState settled, @Nullable Checkpoint checkpoint) {
  /** What the folder is. They are stored by their ordinals. */
  public enum Role {
    STORAGE,
    /** What is not listed is the start of a later backup, and no tail. */
    BACKUP,
    /** The first backup into the folder has not ended. */
    UNFINISHED_BACKUP
  }

  public static final String TEMPORARY = "manifest.tmp";

  /** Far more than the list of files of any storage. */
  private static final int LARGEST = 1 << 28;

  /** Where the directory of a checkpoint is in an index file. */
  public record Checkpoint(int file, long offset, int length, int checksum) {}

  /** A storage's. */
  public Manifest(UUID storageId, int number, LogState settled, @Nullable Checkpoint checkpoint) {
    this(storageId, number, Role.STORAGE, settled, checkpoint);
  }

  public boolean isBackup() {
    return role != Role.STORAGE;
  }

  /** The one to follow this, with no checkpoint. */
  public Manifest next(Role newRole, LogState state) {
    return new Manifest(storageId, number + 1, newRole, state, null);
  }

  /** The newest manifest in a folder, or null if no storage was begun there. */
  public static @Nullable Manifest read(FusedDisk disk, Path folder) throws IOException {
    List<Integer> numbers = Folder.numbers(disk, folder, Folder.MANIFEST, "");
    if (numbers.isEmpty()) {
      checkHasNoData(new Folder(disk, folder, new UUID(0, 0)));
      return null;
    }
    int number = numbers.get(numbers.size() - 1);
    Path path = folder.resolve(Folder.MANIFEST + number);
    try (DiskFile file = disk.open(path, Disk.Mode.READ)) {
      FileHeader header = FileHeader.parse(FileHeader.readBytes(file), path);
      header.expect(header.storageId(), number, path);
      byte[] body =
          new byte[(int) Math.min(LARGEST, Math.max(0, disk.size(path) - FileHeader.SIZE))];
      file.read(FileHeader.SIZE, body, 0, body.length);
      ByteSource in = new ByteSource(body);
      if (in.readInt() != FileHeader.checksum(body, 4, in.remaining())) {
        throw new MalformedException("it fails its checksum");
      }
      Role role = Role.values()[in.readAtMost(Role.values().length - 1)];
      return new Manifest(header.storageId(), number, role, readState(in), readCheckpoint(in));
    } catch (MalformedException e) {
      throw Faults.damaged(path, FileHeader.SIZE, String.valueOf(e.getMessage()));
    }
  }

  /** Starting afresh beside data would bury it. */
  private static void checkHasNoData(Folder folder) throws IOException {
    List<DataFile> found = folder.findDataFiles();
    if (!found.isEmpty()) {
      Path path = folder.file(found.get(0));
      try (DiskFile file = folder.disk().open(path, Disk.Mode.READ)) {
        FileHeader.parse(FileHeader.readBytes(file), path);
      }
    }
    if (!found.isEmpty()
        || !Folder.numbers(folder.disk(), folder.path(), Folder.INDEX, "").isEmpty()) {
      throw Faults.missing(folder.path().resolve(Folder.MANIFEST + "N"));
    }
  }

  private static LogState readState(ByteSource in) {
    long sequence = in.readUnsigned();
    long epoch = in.readLong();
    History history = History.read(in);
    long highestId = in.readUnsigned();
    int nextFile = in.readAtMost(Integer.MAX_VALUE);
    List<DataFile> files = new ArrayList<>();
    for (int left = in.readCount(); left > 0; left--) {
      files.add(
          new DataFile(in.readAtMost(nextFile - 1), in.readAtMost(0xFFFF), in.readUnsigned()));
    }
    return new LogState(sequence, epoch, history, highestId, nextFile, files);
  }

  private static @Nullable Checkpoint readCheckpoint(ByteSource in) {
    int file = in.readAtMost(Integer.MAX_VALUE);
    return file == 0
        ? null
        : new Checkpoint(file, in.readUnsigned(), in.readAtMost(Integer.MAX_VALUE), in.readInt());
  }

  /** Makes this durable, and then deletes the older ones. */
  public void write(Folder folder, FolderLock lock) throws IOException {
    Disk disk = folder.disk();
    Path temporary = folder.path().resolve(TEMPORARY);
    disk.delete(temporary);
    try (DiskFile file = folder.create(temporary, number)) {
      byte[] body = body();
      file.write(FileHeader.SIZE, body, 0, body.length);
      file.sync();
    }
    // Opened first, so that a lack of descriptors cannot leave the new name without its sync.
    try (DiskDirectory directory = disk.openDirectory(folder.path())) {
      disk.rename(temporary, folder.numbered(Folder.MANIFEST, number));
      directory.sync();
    }
    lock.moveTo(number);
    for (int older : Folder.numbers(disk, folder.path(), Folder.MANIFEST, "")) {
      if (older < number) {
        disk.delete(folder.numbered(Folder.MANIFEST, older));
      }
    }
  }

  @SuppressWarnings("EnumOrdinal")
  private byte[] body() {
    ByteSink out = new ByteSink(256);
    out.writeInt(0);
    out.writeUnsigned(role.ordinal());
    out.writeUnsigned(settled.sequence());
    out.writeLong(settled.epoch());
    settled.history().write(out);
    out.writeUnsigned(settled.highestId());
    out.writeUnsigned(settled.nextFile());
    out.writeUnsigned(settled.files().size());
    for (DataFile file : settled.files()) {
      out.writeUnsigned(file.number());
      out.writeUnsigned(file.channel());
      out.writeUnsigned(file.length());
    }
    out.writeUnsigned(checkpoint == null ? 0 : checkpoint.file());
    if (checkpoint != null) {
      out.writeUnsigned(checkpoint.offset());
      out.writeUnsigned(checkpoint.length());
      out.writeInt(checkpoint.checksum());
    }
    byte[] body = out.toArray();
    ByteBuffer.wrap(body)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(FileHeader.checksum(body, 4, body.length - 4));
    return body;
  }
}
