package dev.heapstone.storage.internal.index;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.storage.internal.log.Manifest;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A checkpoint's usage of the data files, and its pages: where each is, or a small one itself. */
final class Directory {
  /** Up to this size, a page would gain little from an offset and a checksum of its own. */
  static final int SMALL_PAGE = 16;

  private final ByteSink out = new ByteSink(256);
  private long lastPage;
  private long lastEnd;
  private long pageBytes;

  Directory(Usage usage) {
    usage.write(out);
  }

  /** Takes a small page's packed bytes, or null for a page that is in the checkpoint's file. */
  void add(Page page, byte @Nullable [] small) {
    out.writeSigned(page.number - lastPage);
    lastPage = page.number;
    if (small != null) {
      out.writeUnsigned(small.length);
      out.writeBytes(small, 0, small.length);
    } else {
      PageFile.Place place = requireNonNull(page.place);
      out.writeUnsigned(place.length());
      out.writeSigned(place.offset() - lastEnd);
      out.writeInt(place.checksum());
      lastEnd = place.offset() + place.length();
      pageBytes += place.length();
    }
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
    table.usage.read(in);
    long total = checkpoint.length();
    long number = 0;
    long end = 0;
    while (in.remaining() > 0) {
      number += in.readSigned();
      Page page = new Page(number);
      int length = in.readAtMost(Integer.MAX_VALUE);
      if (length <= SMALL_PAGE) {
        page.packed = Arrays.copyOfRange(in.array(), in.skip(length), in.position());
      } else {
        page.place = new PageFile.Place(file, end + in.readSigned(), length, in.readInt());
        end = page.place.offset() + length;
        total += length;
      }
      table.add(page);
    }
    return total;
  }
}
