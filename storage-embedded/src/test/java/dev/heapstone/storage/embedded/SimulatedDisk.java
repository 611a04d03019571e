package dev.heapstone.storage.embedded;

import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskDirectory;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.disk.DiskLock;
import dev.heapstone.storage.internal.disk.NoDescriptorException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A seeded disk in memory, for one thread, that is as unkind as a real one may be. A call that
 * fails may have had all of its effect, or some, or none.
 */
final class SimulatedDisk implements Disk {
  enum Op {
    LOOK,
    READ,
    CREATE,
    WRITE,
    TRUNCATE,
    RENAME,
    DELETE,
    SYNC,
    SYNC_DIRECTORY;

    boolean changes() {
      return this != LOOK && this != READ;
    }
  }

  enum Outcome {
    DONE,
    FAILED,
    /** It returns as if it were done. */
    LEFT_OUT
  }

  /** Is asked before each call. */
  interface Fate {
    Outcome of(Op op);
  }

  Fate fate = op -> Outcome.DONE;
  long capacity = Long.MAX_VALUE;

  /** The files and directories that are open. */
  int openFiles;

  /** With this many open, nothing more can be opened, listed or locked. */
  int descriptorLimit = Integer.MAX_VALUE;

  /** Whether that limit goes away once it has refused a call. */
  boolean limitIsBrief;

  final Set<Path> undeletable = new HashSet<>();
  private final Random random;
  private final SimulatedDirectory root;
  private final Map<Object, Integer> locks = new HashMap<>();

  SimulatedDisk(long seed) {
    this(seed, new SimulatedDirectory());
  }

  private SimulatedDisk(long seed, SimulatedDirectory root) {
    random = new Random(seed);
    this.root = root;
  }

  /** Another disk with all that this has, and as little of it durable. */
  SimulatedDisk afterKill() {
    return new SimulatedDisk(random.nextLong(), root.copy(new IdentityHashMap<>()));
  }

  /** Another disk with what a power cut might leave of this one. */
  SimulatedDisk afterPowerCut() {
    return new SimulatedDisk(random.nextLong(), root.afterPowerCut(random));
  }

  long bytes() {
    return root.bytes();
  }

  /** The files under a directory, with their content. */
  Map<Path, ByteBuffer> files(Path directory) {
    Map<Path, ByteBuffer> files = new TreeMap<>();
    if (find(directory) instanceof SimulatedDirectory found) {
      found.names.forEach(
          (name, entry) -> {
            if (entry instanceof SimulatedFile file) {
              files.put(directory.resolve(name), ByteBuffer.wrap(file.content));
            } else {
              files.putAll(files(directory.resolve(name)));
            }
          });
    }
    return files;
  }

  /** Replaces a file behind the storage's back, or with null deletes it. */
  void tamper(Path file, byte[] content) {
    SimulatedDirectory parent = (SimulatedDirectory) find(file.getParent());
    parent.change(
        name(file),
        content == null ? null : name(file),
        content == null ? null : SimulatedFile.of(content));
    parent.sync();
  }

  private Object find(Path path) {
    Object entry = root;
    for (Path name : path) {
      entry =
          entry instanceof SimulatedDirectory directory
              ? directory.names.get(name.toString())
              : null;
    }
    return entry;
  }

  private <T> T require(Path path, Class<T> kind) throws IOException {
    Object entry = find(path);
    if (!kind.isInstance(entry)) {
      throw new NoSuchFileException(path.toString());
    }
    return kind.cast(entry);
  }

  private SimulatedDirectory parent(Path path) throws IOException {
    return require(path.getParent(), SimulatedDirectory.class);
  }

  private static String name(Path path) {
    return path.getFileName().toString();
  }

  private void call(Op op, Runnable effect) throws IOException {
    Outcome outcome = fate.of(op);
    if (outcome == Outcome.DONE || (outcome == Outcome.FAILED && random.nextInt(3) == 0)) {
      effect.run();
    }
    if (outcome == Outcome.FAILED) {
      throw new IOException("simulated failure");
    }
  }

  private void checkSpace() throws IOException {
    if (capacity != Long.MAX_VALUE && bytes() >= capacity) {
      throw new IOException("No space left on device");
    }
  }

  private void checkDescriptor(Path path) throws IOException {
    if (openFiles >= descriptorLimit) {
      descriptorLimit = limitIsBrief ? Integer.MAX_VALUE : descriptorLimit;
      throw new NoDescriptorException(path + ": Too many open files");
    }
  }

  @Override
  public DiskFile open(Path path, Mode mode) throws IOException {
    checkDescriptor(path);
    if (mode == Mode.CREATE) {
      SimulatedDirectory parent = parent(path);
      if (find(path) != null) {
        throw new FileAlreadyExistsException(path.toString());
      }
      checkSpace();
      call(Op.CREATE, () -> parent.change(null, name(path), new SimulatedFile()));
    } else {
      call(Op.LOOK, () -> {});
    }
    return new Handle(require(path, SimulatedFile.class), mode);
  }

  @Override
  public long size(Path file) throws IOException {
    call(Op.LOOK, () -> {});
    return require(file, SimulatedFile.class).content.length;
  }

  @Override
  public List<String> list(Path directory) throws IOException {
    checkDescriptor(directory);
    call(Op.LOOK, () -> {});
    if (find(directory) instanceof SimulatedFile) {
      throw new NotDirectoryException(directory.toString());
    }
    List<String> names =
        new ArrayList<>(
            find(directory) instanceof SimulatedDirectory found ? found.names.keySet() : Set.of());
    Collections.shuffle(names, random);
    return names;
  }

  @Override
  public void createDirectory(Path directory) throws IOException {
    SimulatedDirectory parent = parent(directory);
    if (find(directory) instanceof SimulatedFile) {
      throw new NotDirectoryException(directory.toString());
    } else if (find(directory) == null) {
      checkSpace();
      call(Op.CREATE, () -> parent.change(null, name(directory), new SimulatedDirectory()));
    }
  }

  @Override
  public void delete(Path path) throws IOException {
    if (undeletable.contains(path)) {
      throw new AccessDeniedException(path.toString());
    } else if (find(path) != null) {
      SimulatedDirectory parent = parent(path);
      closedFile(path);
      call(Op.DELETE, () -> parent.change(name(path), null, null));
    }
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    SimulatedFile file = closedFile(from);
    SimulatedDirectory source = parent(from);
    SimulatedDirectory target = parent(to);
    if (!from.getName(0).equals(to.getName(0))) {
      throw new AtomicMoveNotSupportedException(
          from.toString(), to.toString(), "each top directory is a device");
    }
    call(
        Op.RENAME,
        () -> {
          target.change(source == target ? name(from) : null, name(to), file);
          if (source != target) {
            source.change(name(from), null, null);
          }
        });
  }

  /**
   * As on Windows. It is an error rather than an exception, so that nobody can catch it and go on.
   */
  private SimulatedFile closedFile(Path path) throws IOException {
    SimulatedFile file = require(path, SimulatedFile.class);
    if (file.handles > 0) {
      throw new AssertionError(path + " is open");
    }
    return file;
  }

  @Override
  public DiskDirectory openDirectory(Path path) throws IOException {
    checkDescriptor(path);
    call(Op.LOOK, () -> {});
    SimulatedDirectory directory = require(path, SimulatedDirectory.class);
    openFiles++;
    return new DiskDirectory() {
      @Override
      public void sync() throws IOException {
        call(Op.SYNC_DIRECTORY, directory::sync);
      }

      @Override
      public void close() {
        openFiles--;
      }
    };
  }

  /** Each lock is as if another process took it. */
  @Override
  public DiskLock lock(Path file, boolean shared) throws IOException {
    checkDescriptor(file);
    call(Op.LOOK, () -> {});
    Lock lock = new Lock(file, shared);
    return lock.take() ? lock : null;
  }

  /** Returns what ends the lock, or null if the file is locked. */
  private Closeable hold(Object file, boolean shared) {
    int holders = locks.getOrDefault(file, 0);
    if (shared ? holders < 0 : holders != 0) {
      return null;
    }
    int share = shared ? 1 : -1;
    locks.put(file, holders + share);
    return () -> locks.merge(file, -share, Integer::sum);
  }

  private final class Lock implements DiskLock {
    private final Path path;
    private final boolean shared;
    private Object file;
    private Closeable held;

    Lock(Path path, boolean shared) {
      this.path = path;
      this.shared = shared;
    }

    boolean take() throws IOException {
      if (!shared && find(path) == null) {
        parent(path).change(null, name(path), new SimulatedFile());
      }
      file = find(path);
      held = file == null ? () -> {} : hold(file, shared);
      return held != null;
    }

    @Override
    public State state() {
      Object found = find(path);
      return found == null ? State.DELETED : found.equals(file) ? State.IN_PLACE : State.REPLACED;
    }

    @Override
    public boolean restore() throws IOException {
      checkDescriptor(path);
      return find(path) == null && take();
    }

    @Override
    public Closeable lockAlso(Path other) throws IOException {
      checkDescriptor(other);
      call(Op.LOOK, () -> {});
      return hold(require(other, SimulatedFile.class), shared);
    }

    @Override
    public void close() throws IOException {
      held.close();
    }
  }

  @Override
  public void inParallel(int count, Step step) throws IOException {
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, random);
    IOException failure = null;
    for (int index : order) {
      try {
        step.run(index);
      } catch (IOException e) {
        failure = e;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  private final class Handle implements DiskFile {
    private final SimulatedFile file;
    private final Mode mode;
    private boolean closed;

    Handle(SimulatedFile file, Mode mode) {
      this.file = file;
      this.mode = mode;
      file.handles++;
      openFiles++;
    }

    private void check(boolean writes) throws IOException {
      if (closed || (writes && mode == Mode.READ)) {
        throw new IOException("Bad file descriptor");
      }
    }

    @Override
    public int read(long position, byte[] target, int offset, int length) throws IOException {
      check(false);
      int count = (int) Math.max(0, Math.min(length, file.content.length - position));
      call(
          Op.READ,
          () ->
              System.arraycopy(
                  file.content, count == 0 ? 0 : (int) position, target, offset, count));
      return count;
    }

    @Override
    public void write(long position, byte[] source, int offset, int length) throws IOException {
      check(true);
      boolean fails = fate.of(Op.WRITE) == Outcome.FAILED;
      int count = fails && random.nextBoolean() ? random.nextInt(length + 1) : length;
      if (capacity != Long.MAX_VALUE) {
        count =
            (int)
                Math.max(
                    0,
                    Math.min(
                        count, Math.max(0, capacity - bytes()) + file.content.length - position));
      }
      if (count > 0) {
        file.write((int) position, Arrays.copyOfRange(source, offset, offset + count));
      }
      if (fails || count < length) {
        throw new IOException(fails ? "simulated failure" : "No space left on device");
      }
    }

    @Override
    public void truncate(long length) throws IOException {
      check(true);
      call(Op.TRUNCATE, () -> file.truncate((int) length));
    }

    @Override
    public void sync() throws IOException {
      check(false);
      try {
        call(Op.SYNC, file::sync);
      } catch (IOException e) {
        file.failSync();
        throw e;
      }
    }

    @Override
    public void close() {
      if (!closed) {
        closed = true;
        file.handles--;
        openFiles--;
      }
    }
  }

  /** A copy of a file's content, without a call to the disk. */
  byte[] content(Path file) {
    return ((SimulatedFile) find(file)).content.clone();
  }
}
