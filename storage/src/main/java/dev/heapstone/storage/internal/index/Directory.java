package dev.heapstone.storage.internal.index;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.IOException;

/** The list of a checkpoint's pages, with where each is in the index file. */
final class Directory {
  private final ByteSink out = new ByteSink(256);
  private long pageBytes;

  void add(long page, PageFile.Place place) {
    out.writeSigned(page);
    out.writeUnsigned(place.offset());
    out.writeUnsigned(place.length());
    out.writeInt(place.checksum());
    pageBytes += place.length();
  }

  /** What the checkpoint would take in a file of its own. */
  long totalBytes() {
    return pageBytes + out.size();
  }

  Manifest.Checkpoint appendTo(PageFile file) throws IOException {
    PageFile.Place place = file.append(out.toArray());
    return new Manifest.Checkpoint(file.number, place.offset(), place.length(), place.checksum());
  }

  /** Adds a checkpoint's pages to a table, unread. Returns its {@link #totalBytes}. */
  static long read(PageFile file, Manifest.Checkpoint checkpoint, PageTable table) {
    ByteSource in =
        new ByteSource(
            new PageFile.Place(
                    file, checkpoint.offset(), checkpoint.length(), checkpoint.checksum())
                .read());
    long total = checkpoint.length();
    while (in.remaining() > 0) {
      Page page = new Page(in.readSigned());
      page.place =
          new PageFile.Place(
              file, in.readUnsigned(), in.readAtMost(Integer.MAX_VALUE), in.readInt());
      total += page.place.length();
      table.add(page);
    }
    return total;
  }
}
