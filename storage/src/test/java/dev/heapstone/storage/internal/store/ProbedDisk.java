package dev.heapstone.storage.internal.store;

import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskDirectory;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.disk.DiskLock;
import dev.heapstone.storage.internal.disk.RealDisk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/**
 * The real disk, with every call recorded and shown to a probe first. Syncs are only recorded,
 * which keeps thousands of openings fast.
 */
final class ProbedDisk implements Disk {
  enum Op {
    LOOK,
    READ,
    CREATE,
    WRITE,
    RENAME,
    TRUNCATE,
    DELETE,
    SYNC
  }

  record Call(Op op, Path path, int bytes) {
    boolean changes() {
      return op != Op.LOOK && op != Op.READ;
    }

    boolean needsSpace() {
      return EnumSet.of(Op.CREATE, Op.WRITE, Op.RENAME).contains(op);
    }

    boolean is(Op expected, String namePrefix) {
      return op == expected && path.getFileName().toString().startsWith(namePrefix);
    }
  }

  interface Probe {
    void before(Call call) throws IOException;
  }

  final Queue<Call> calls = new ConcurrentLinkedQueue<>();
  final AtomicInteger openFiles = new AtomicInteger();

  /** The files and directories that have changed since their last sync. */
  final Set<Path> unsynced = ConcurrentHashMap.newKeySet();

  private final Disk real = new RealDisk();
  private volatile Probe probe = call -> {};

  void probe(Probe next) {
    probe = next;
  }

  void heal() {
    probe = call -> {};
  }

  void fail(Predicate<Call> which) {
    probe =
        call -> {
          if (which.test(call)) {
            throw new IOException("injected");
          }
        };
  }

  /** Lets {@code spared} of these calls pass, and fails the others. */
  void failAfter(int spared, Predicate<Call> which) {
    AtomicInteger seen = new AtomicInteger();
    fail(call -> which.test(call) && seen.getAndIncrement() >= spared);
  }

  /** The calls that an action makes. */
  List<Call> during(Runnable action) {
    calls.clear();
    action.run();
    return List.copyOf(calls);
  }

  private void call(Op op, Path path, int bytes) throws IOException {
    Call call = new Call(op, path, bytes);
    calls.add(call);
    probe.before(call);
    switch (op) {
      case WRITE, TRUNCATE -> unsynced.add(path);
      case CREATE, RENAME, DELETE -> unsynced.add(path.getParent());
      case SYNC -> unsynced.remove(path);
      case LOOK, READ -> {}
    }
  }

  @Override
  public DiskFile open(Path path, Mode mode) throws IOException {
    call(mode == Mode.CREATE ? Op.CREATE : Op.LOOK, path, 0);
    DiskFile file = real.open(path, mode);
    openFiles.incrementAndGet();
    return new DiskFile() {
      @Override
      public int read(long position, byte[] target, int offset, int length) throws IOException {
        call(Op.READ, path, length);
        return file.read(position, target, offset, length);
      }

      @Override
      public void write(long position, byte[] source, int offset, int length) throws IOException {
        try {
          call(Op.WRITE, path, length);
        } catch (IOException e) {
          // A disk that fills up takes what fits.
          file.write(position, source, offset, length / 2);
          throw e;
        }
        file.write(position, source, offset, length);
      }

      @Override
      public void truncate(long length) throws IOException {
        call(Op.TRUNCATE, path, 0);
        file.truncate(length);
      }

      @Override
      public void sync() throws IOException {
        call(Op.SYNC, path, 0);
      }

      @Override
      public void close() throws IOException {
        openFiles.decrementAndGet();
        file.close();
      }
    };
  }

  @Override
  public long size(Path file) throws IOException {
    call(Op.LOOK, file, 0);
    return real.size(file);
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    call(Op.LOOK, directory, 0);
    return real.list(directory);
  }

  @Override
  public void createDirectory(Path directory) throws IOException {
    call(Op.CREATE, directory, 0);
    real.createDirectory(directory);
  }

  @Override
  public void delete(Path file) throws IOException {
    call(Op.DELETE, file, 0);
    real.delete(file);
    unsynced.remove(file);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    call(Op.RENAME, to, 0);
    real.rename(from, to);
  }

  @Override
  public DiskDirectory openDirectory(Path directory) throws IOException {
    call(Op.LOOK, directory, 0);
    openFiles.incrementAndGet();
    return new DiskDirectory() {
      @Override
      public void sync() throws IOException {
        call(Op.SYNC, directory, 0);
      }

      @Override
      public void close() {
        openFiles.decrementAndGet();
      }
    };
  }

  @Override
  public DiskLock lock(Path file, boolean shared) throws IOException {
    call(Op.LOOK, file, 0);
    return real.lock(file, shared);
  }
}
