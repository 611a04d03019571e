package dev.heapstone.storage.internal.index;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.internal.log.Folder;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Keeps a bounded number of pages unpacked, and owns the index files that hold the others. */
final class PageCache implements Closeable {
  /** Superseded pages that an index file may hold beyond its live size. */
  private static final int SLACK = 16 << 10;

  private final Folder folder;
  private final boolean writable;
  private final int capacity;
  private final Deque<Page> unpacked = new ArrayDeque<>();

  /** The last takes new pages. Older ones stay open while a page may be in them. */
  private final Deque<PageFile> files = new ArrayDeque<>();

  private volatile long checkpointBytes;

  PageCache(Folder folder, boolean writable, int capacity) {
    this.folder = folder;
    this.writable = writable;
    this.capacity = capacity;
  }

  PageFile open(int number) throws IOException {
    files.add(PageFile.open(folder, number, writable));
    return files.getLast();
  }

  PageFile currentFile() throws IOException {
    return files.isEmpty() ? startFile() : files.getLast();
  }

  /** The current file, or a new one if that is mostly superseded pages or of no use to a start. */
  PageFile checkpointFile() throws IOException {
    PageFile file = currentFile();
    return file.size() > 2 * checkpointBytes + SLACK || !file.isIn(folder) ? startFile() : file;
  }

  /** The latest checkpoint would take this much in a file of its own. Needs no lock. */
  void checkpointed(long bytes) {
    checkpointBytes = bytes;
  }

  /** The bytes of the current file that the latest checkpoint does not need. */
  long waste() {
    return files.isEmpty() ? 0 : files.getLast().size() - checkpointBytes;
  }

  PageFile startFile() throws IOException {
    files.add(PageFile.create(folder, files.isEmpty() ? 0 : files.getLast().number));
    return files.getLast();
  }

  /** Deletes every index file but the current one. */
  void deleteOldFiles() throws IOException {
    while (files.size() > 1) {
      files.removeFirst().close();
    }
    for (int number : Folder.numbers(folder.disk(), folder.path(), Folder.INDEX, "")) {
      if (number != files.getLast().number) {
        folder.disk().delete(folder.numbered(Folder.INDEX, number));
      }
    }
  }

  /** Until {@link #unpin}, these pages of a snapshot do not change. */
  void pin(List<Page> pages) {
    for (Page page : pages) {
      page.pins++;
    }
  }

  void unpin(List<Page> pages) {
    for (Page page : pages) {
      page.pins--;
    }
  }

  /** A page's slots, valid until the next call. */
  int[] slots(Page page) {
    if (page.slots != null) {
      return page.slots;
    }
    try {
      return admit(page, Page.unpack(packed(page)));
    } catch (MalformedException e) {
      throw new IndexDamage("a page is malformed: " + e.getMessage());
    }
  }

  int[] admit(Page page, int[] slots) {
    if (unpacked.size() >= capacity) {
      evict(unpacked.removeFirst());
    }
    unpacked.add(page);
    page.slots = slots;
    return slots;
  }

  /** Appends a page to a file, unless it is there already or is small enough for the directory. */
  void placeIn(PageFile file, Page page) throws IOException {
    if (page.place == null || page.place.file() != file) {
      byte[] packed = packed(page);
      page.place = packed.length > Directory.SMALL_PAGE ? file.append(packed) : null;
      page.packed = page.place == null ? packed : null;
    }
  }

  private byte[] packed(Page page) {
    if (page.packed != null) {
      return page.packed;
    }
    return page.slots != null ? Page.pack(page.slots) : requireNonNull(page.place).read();
  }

  private void evict(Page page) {
    if (page.place == null && page.packed == null) {
      byte[] packed = packed(page);
      try {
        page.place =
            writable && packed.length > Directory.SMALL_PAGE ? currentFile().append(packed) : null;
      } catch (IOException e) {
        // A full disk must not stop a load. The next checkpoint reports it.
        page.place = null;
      }
      page.packed = page.place == null ? packed : null;
    }
    page.slots = null;
  }

  @Override
  public void close() {
    files.forEach(PageFile::close);
    files.clear();
    unpacked.clear();
  }
}
