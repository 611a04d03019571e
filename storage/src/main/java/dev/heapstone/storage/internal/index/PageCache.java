package dev.heapstone.storage.internal.index;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.storage.internal.log.Folder;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps pages unpacked up to a number of bytes, and owns the index files that hold the others.
 *
 * <p>The unpacked pages form a queue through their own fields. Joining and leaving it allocates
 * nothing, and a page leaves only once it is packed, so running out of memory loses no page.
 */
final class PageCache implements Closeable {
  /** Superseded pages that an index file may hold beyond its live size. */
  private static final int SLACK = 16 << 10;

  /** What an unpacked page counts beside its rows. It also bounds the number of tiny pages. */
  private static final int OVERHEAD = 128;

  private static final int FULL_PAGE = Integer.BYTES * Page.SIZE * Page.LAYOUT.width() + OVERHEAD;

  private final Folder folder;
  private final boolean writable;
  private final long capacity;
  private long used;
  private @Nullable Page oldest;
  private @Nullable Page newest;

  /** The last takes new pages. Older ones stay open while a page may be in them. */
  private final List<PageFile> files = new ArrayList<>();

  private volatile long checkpointBytes;

  /** With as many bytes as this many full pages take. */
  PageCache(Folder folder, boolean writable, int fullPages) {
    this.folder = folder;
    this.writable = writable;
    capacity = (long) fullPages * FULL_PAGE;
  }

  PageFile open(int number) throws IOException {
    files.add(PageFile.open(folder, number, writable));
    return lastFile();
  }

  PageFile currentFile() throws IOException {
    return files.isEmpty() ? startFile() : lastFile();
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
    return files.isEmpty() ? 0 : lastFile().size() - checkpointBytes;
  }

  PageFile startFile() throws IOException {
    files.add(PageFile.create(folder, files.isEmpty() ? 0 : lastFile().number));
    return lastFile();
  }

  private PageFile lastFile() {
    return files.get(files.size() - 1);
  }

  /** Deletes every index file but the current one. */
  void deleteOldFiles() throws IOException {
    while (files.size() > 1) {
      files.remove(0).close();
    }
    for (int number : Folder.numbers(folder.disk(), folder.path(), Folder.INDEX, "")) {
      if (number != lastFile().number) {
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
      dropIfUnused(page);
    }
  }

  /** The live table has let go of a page. Its rows are freed once no snapshot has it. */
  void retire(Page page) {
    page.isRetired = true;
    dropIfUnused(page);
  }

  private void dropIfUnused(Page page) {
    if (page.isRetired && page.pins == 0) {
      unlink(page);
    }
  }

  /** A page's slots, valid until the next call. */
  int[] slots(Page page) {
    return page.slots != null ? page.slots : unpack(page);
  }

  private int[] unpack(Page page) {
    try {
      int[] slots = Page.unpack(packed(page));
      setSlots(page, slots);
      // The rows are the only copy that memory needs.
      page.packed = null;
      return slots;
    } catch (MalformedException e) {
      throw new IndexDamage("a page is malformed: " + e.getMessage());
    }
  }

  /** Gives a page its rows, or replaces them. Other pages are evicted to make room. */
  void setSlots(Page page, int[] slots) {
    int more = bytes(slots) - bytes(page.slots);
    while (used + more > capacity) {
      Page victim = oldest == page ? page.newer : oldest;
      if (victim == null) {
        break;
      }
      evict(victim);
    }
    if (page.slots == null) {
      page.older = newest;
      if (newest == null) {
        oldest = page;
      } else {
        newest.newer = page;
      }
      newest = page;
    }
    page.slots = slots;
    used += more;
  }

  private void unlink(Page page) {
    if (page.slots == null) {
      return;
    }
    used -= bytes(page.slots);
    if (page.older == null) {
      oldest = page.newer;
    } else {
      page.older.newer = page.newer;
    }
    if (page.newer == null) {
      newest = page.older;
    } else {
      page.newer.older = page.older;
    }
    page.older = null;
    page.newer = null;
    page.slots = null;
  }

  private static int bytes(int @Nullable [] slots) {
    return slots == null ? 0 : Integer.BYTES * slots.length + OVERHEAD;
  }

  /**
   * Appends a page to a file, unless it is there already or is small enough for the directory.
   *
   * @return the packed page if it is that small, else null
   */
  byte @Nullable [] placeIn(PageFile file, Page page) throws IOException {
    if (page.place != null && page.place.file() == file) {
      return null;
    }
    byte[] packed = packed(page);
    page.place = packed.length > Directory.SMALL_PAGE ? file.append(packed) : null;
    page.packed = page.place == null && page.slots == null ? packed : null;
    return page.place == null ? packed : null;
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
    unlink(page);
  }

  @Override
  public void close() {
    files.forEach(PageFile::close);
    files.clear();
    while (oldest != null) {
      unlink(oldest);
    }
  }
}
