package dev.heapstone.storage.internal.log;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.storage.internal.disk.Closer;
import dev.heapstone.storage.internal.disk.Disk;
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
 * <p>One thread writes at a time, between {@link #begin} and either {@link #written} or {@link
 * #rollBack}. Another may call {@link #sync} meanwhile; the lock keeps the head file open for it. A
 * file is synced when it is left, so only the head can have bytes that are not durable.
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
    close();
    DataFile next = new DataFile(nextFile.getAndIncrement(), index, FileHeader.SIZE);
    started.add(next);
    setOpen(folder.create(folder.file(next), next.number()));
    head = next;
    folder.disk().syncDirectory(folder.channel(index));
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

  /** Removes all that was written since {@link #begin}, durably. */
  void rollBack() throws IOException {
    buffer.truncate(0);
    if (!started.isEmpty()) {
      close();
      for (DataFile file : started) {
        folder.disk().delete(folder.file(file));
      }
      folder.disk().syncDirectory(folder.channel(index));
    }
    head = headBefore;
    if (head != null && (open != null || !started.isEmpty())) {
      openHead(head).truncate(head.length());
      dirty = true;
      sync();
    }
  }

  private DiskFile openHead(DataFile file) throws IOException {
    if (open == null) {
      setOpen(folder.open(folder.file(file), file.number(), Disk.Mode.WRITE));
    }
    return requireNonNull(open);
  }

  private void setOpen(@Nullable DiskFile file) {
    lock.lock();
    try {
      Closer.close(open);
      open = file;
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void close() {
    setOpen(null);
  }
}
