package dev.heapstone.storage.internal.index;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.disk.NoDescriptorException;
import dev.heapstone.storage.internal.log.Folder;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.Manifest;
import dev.heapstone.storage.internal.log.Placement;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What can be read of a checkpoint by itself, where the log is too damaged for a rebuild. */
public final class StoredIndex {
  private final LongSet damagedPages = new LongSet();
  private boolean hasDirectory;
  private boolean hasAllPages = true;

  private StoredIndex() {}

  /** Passes on the entries of each intact page, by rising id. */
  public static StoredIndex read(Folder folder, @Nullable Manifest manifest, Placement placement) {
    StoredIndex index = new StoredIndex();
    Manifest.Checkpoint checkpoint = manifest == null ? null : manifest.checkpoint();
    if (checkpoint == null) {
      index.hasDirectory = manifest != null && manifest.settled().sequence() == 0;
      return index;
    }
    try (PageCache cache = new PageCache(folder, false, 1)) {
      PageTable table = new PageTable(cache);
      index.hasDirectory = readDirectory(cache, checkpoint, table);
      for (long page : index.hasDirectory ? table.pageNumbers() : new long[0]) {
        index.readPage(table, page, placement);
      }
    }
    return index;
  }

  private static boolean readDirectory(
      PageCache cache, Manifest.Checkpoint checkpoint, PageTable table) {
    try {
      Directory.read(cache.open(checkpoint.file()), checkpoint, table);
      return true;
    } catch (NoDescriptorException e) {
      throw new StorageException("Cannot read the index: " + e, e);
    } catch (IOException | StorageException | IndexDamage | MalformedException e) {
      return false;
    }
  }

  private void readPage(PageTable table, long page, Placement placement) {
    Location location = new Location();
    try {
      for (long id : table.idsIn(page)) {
        table.locate(id, location);
        placement.put(id, location.address, location.extent);
      }
    } catch (IndexDamage e) {
      damagedPages.add(page);
      hasAllPages = false;
    }
  }

  /** Whether this id was passed on if it had a record at the checkpoint. */
  public boolean covers(long id) {
    return hasDirectory && !damagedPages.contains(id >> Page.BITS);
  }

  public boolean coversAll() {
    return hasDirectory && hasAllPages;
  }
}
