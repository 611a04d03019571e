package dev.heapstone.storage.internal.log;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskDirectory;
import dev.heapstone.storage.internal.disk.DiskFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The writing end of one channel: its head file, and the files that it fills on the way.
 *
 * <p>One thread writes at a time, between {@link #begin} and {@link #release}. What {@link
 * #rollBack} needs stays open until then, so that it works with no descriptor to spare. Another
 * thread may call {@link #sync} meanwhile; the lock keeps the head file open for it. A file is
 * synced when it is left, so only the head can have bytes that are not durable.
 */
final class Channel implements Closeable {
  private static final int WRITE_AT = 256 << 10;

  /** What goes at the end of the head file next. */
  final ByteSink buffer = new ByteSink(1024);

  private final Folder folder;
  private final int index;
  private final FileLimit limit;
  private final AtomicInteger nextFile;
  private final ReentrantLock lock = new ReentrantLock();

  private volatile @Nullable DataFile head;
  private @Nullable DiskFile open;
  private volatile boolean dirty;

  // Since begin(): the head as it was, the files that were filled, and those that were started.
  private @Nullable DataFile headBefore;
  private final List<DataFile> filled = new ArrayList<>();
  private final List<DataFile> started = new ArrayList<>();

  // Once a file was started: the directory, and the file of headBefore if that was open.
  private @Nullable DiskDirectory directory;
  private @Nullable DiskFile openBefore;
  private boolean hasGoneBack;

  Channel(
      Folder folder, int index, FileLimit limit, AtomicInteger nextFile, @Nullable DataFile head) {
    this.folder = folder;
    this.index = index;
    this.limit = limit;
    this.nextFile = nextFile;
    this.head = head;
  }

  void begin() {
    headBefore = head;
    hasGoneBack = false;
    filled.clear();
    started.clear();
  }

  int file() {
    return requireNonNull(head).number();
  }

  /** The offset in the head file of the buffer's end. */
  long end() {
    return requireNonNull(head).length() + buffer.size();
  }

  long room() {
    return limit.bytes - end();
  }

  /** Starts a new file unless the head has room for this many bytes. Call it between blocks. */
  void makeRoom(long bytes) throws IOException {
    if (head != null && limit.hasRoom(end(), bytes)) {
      drainIfFull();
      return;
    }
    if (head != null) {
      drain();
      sync();
      filled.add(head);
    } else {
      folder.disk().createDirectories(folder.channel(index));
      // Also if it was there: whoever made it may have been killed before this step.
      folder.disk().syncDirectory(folder.path());
    }
    if (directory == null) {
      DiskDirectory opened = folder.disk().openDirectory(folder.channel(index));
      try {
        openBefore = swap(null);
      } catch (OutOfMemoryError e) {
        Closer.close(opened);
        throw e;
      }
      directory = opened;
    }
    close();
    DataFile next = new DataFile(nextFile.getAndIncrement(), index, FileHeader.SIZE);
    started.add(next);
    swap(folder.create(folder.file(next), next.number()));
    head = next;
    directory.sync();
  }

  boolean hasHead(int number) {
    DataFile file = head;
    return file != null && file.number() == number;
  }

  /** The next commit starts a new file. Call it between commits. */
  void leaveHead() throws IOException {
    sync();
    close();
    head = null;
  }

  void drainIfFull() throws IOException {
    if (buffer.size() >= WRITE_AT) {
      drain();
    }
  }

  /** Hands the buffer to the operating system. */
  void drain() throws IOException {
    if (buffer.size() > 0) {
      DataFile file = requireNonNull(head);
      openHead(file).write(file.length(), buffer.array(), 0, buffer.size());
      dirty = true;
      head = file.withLength(end());
      buffer.truncate(0);
    }
  }

  /** Adds the files that have grown since {@link #begin}. */
  void written(List<DataFile> grown) {
    grown.addAll(filled);
    grown.add(requireNonNull(head));
  }

  void sync() throws IOException {
    lock.lock();
    try {
      // The channel counts as clean after a sync that failed on another thread.
      folder.disk().check();
      if (dirty && open != null) {
        dirty = false;
        open.sync();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Removes all that was written since {@link #begin}, durably. It can be repeated. */
  void rollBack() throws IOException {
    buffer.truncate(0);
    if (directory != null) {
      if (!hasGoneBack) {
        Closer.close(swap(openBefore));
        openBefore = null;
        hasGoneBack = true;
      }
      for (DataFile file : started) {
        folder.disk().delete(folder.file(file));
      }
      directory.sync();
    }
    head = headBefore;
    if (head != null && open != null) {
      open.truncate(head.length());
      dirty = true;
      sync();
    }
  }

  /** Closes what was kept open for a roll-back. */
  void release() {
    if (directory != null) {
      Closer.close(directory);
      Closer.close(openBefore);
      directory = null;
      openBefore = null;
    }
  }

  private DiskFile openHead(DataFile file) throws IOException {
    if (open == null) {
      swap(folder.open(folder.file(file), file.number(), Disk.Mode.WRITE));
    }
    return requireNonNull(open);
  }

  /** Replaces the open file, and returns the former one. */
  private @Nullable DiskFile swap(@Nullable DiskFile file) {
    lock.lock();
    try {
      DiskFile former = open;
      open = file;
      return former;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void close() {
    Closer.close(swap(null));
  }
}
