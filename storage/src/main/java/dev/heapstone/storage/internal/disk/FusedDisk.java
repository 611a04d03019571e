package dev.heapstone.storage.internal.disk;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A disk that refuses every change once a sync has failed. After such a failure the operating
 * system may have dropped the data and will report the next sync as a success.
 */
public final class FusedDisk implements Disk {
  /** Is asked before each change, and throws to refuse it. */
  public interface Guard {
    void check() throws IOException;
  }

  private final Disk disk;
  private volatile Guard guard = () -> {};
  private volatile @Nullable Throwable blown;

  public FusedDisk(Disk disk) {
    this.disk = disk;
  }

  /** The same disk behind a fuse of its own, for files whose faults must not stop the storage. */
  public FusedDisk apart() {
    return new FusedDisk(disk);
  }

  /** Why nothing is written any more, or null. */
  public @Nullable Throwable blown() {
    return blown;
  }

  /** Refuses every change from now on. */
  public void blow(Throwable cause) {
    if (blown == null) {
      blown = cause;
    }
  }

  /** Throws if nothing is written any more. */
  public void check() throws IOException {
    Throwable cause = blown;
    if (cause != null) {
      throw new IOException("nothing is written after " + cause, cause);
    }
  }

  public void setGuard(Guard guard) {
    this.guard = guard;
  }

  private void checkMayChange() throws IOException {
    check();
    guard.check();
  }

  @Override
  public DiskFile open(Path path, Mode mode) throws IOException {
    if (mode == Mode.CREATE) {
      checkMayChange();
    }
    DiskFile file = disk.open(path, mode);
    return new DiskFile() {
      @Override
      public int read(long position, byte[] target, int offset, int length) throws IOException {
        return file.read(position, target, offset, length);
      }

      @Override
      public void write(long position, byte[] source, int offset, int length) throws IOException {
        checkMayChange();
        file.write(position, source, offset, length);
      }

      @Override
      public void truncate(long length) throws IOException {
        checkMayChange();
        file.truncate(length);
      }

      @Override
      public void sync() throws IOException {
        check();
        try {
          file.sync();
        } catch (IOException | RuntimeException | Error e) {
          blow(e);
          throw e;
        }
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  @Override
  public long size(Path file) throws IOException {
    return disk.size(file);
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    return disk.list(directory);
  }

  @Override
  public void createDirectory(Path directory) throws IOException {
    checkMayChange();
    disk.createDirectory(directory);
  }

  @Override
  public void delete(Path file) throws IOException {
    checkMayChange();
    disk.delete(file);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    checkMayChange();
    disk.rename(from, to);
  }

  @Override
  public DiskDirectory openDirectory(Path path) throws IOException {
    check();
    DiskDirectory directory = disk.openDirectory(path);
    return new DiskDirectory() {
      @Override
      public void sync() throws IOException {
        check();
        try {
          directory.sync();
        } catch (IOException | RuntimeException | Error e) {
          blow(e);
          throw e;
        }
      }

      @Override
      public void close() throws IOException {
        directory.close();
      }
    };
  }

  @Override
  public @Nullable DiskLock lock(Path file, boolean shared) throws IOException {
    return disk.lock(file, shared);
  }

  @Override
  public void inParallel(int count, Step step) throws IOException {
    disk.inParallel(count, step);
  }
}
