package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.storage.internal.disk.OutputFile;
import java.io.IOException;
import java.util.UUID;

/** Writes records as a data file of their own: file number 0, with one whole commit. */
public final class RecordFileWriter {
  private final OutputFile file;
  private final ByteSink out;
  private final UUID storage;
  private final History.Position commit;

  // The open block. It is sealed when the next one is needed, as only then is it not the last.
  private int part = -1;
  private int kind;
  private int start;

  public RecordFileWriter(OutputFile file, UUID storage, History.Position commit) {
    this.file = file;
    this.storage = storage;
    this.commit = commit;
    out = file.buffer;
    out.writeBytes(new FileHeader(storage, 0).toBytes(), 0, FileHeader.SIZE);
  }

  public void add(long id, byte[] bytes, int from, int length) throws IOException {
    int framed = ByteSink.unsignedSize(id) + ByteSink.unsignedSize(length) + length;
    if (kind != Block.RECORDS || framed > room()) {
      open(framed > Block.LARGEST_PAYLOAD ? Block.FIRST_PIECE : Block.RECORDS);
    }
    out.writeUnsigned(id);
    out.writeUnsigned(length);
    for (int done = 0; done < length; ) {
      if (room() == 0) {
        open(Block.FURTHER_PIECE);
      }
      int piece = Math.min(length - done, room());
      out.writeBytes(bytes, from + done, piece);
      done += piece;
    }
  }

  private int room() {
    return Block.LARGEST_PAYLOAD - (out.size() - start - Block.HEADER);
  }

  private void open(int newKind) throws IOException {
    if (part >= 0) {
      seal(false);
      file.drainIfFull();
    }
    part++;
    kind = newKind;
    start = out.size();
    out.extend(Block.HEADER);
  }

  private void seal(boolean last) {
    new Block(
            Block.LARGEST_PAYLOAD - room(),
            kind,
            last,
            commit.sequence(),
            commit.epoch(),
            0,
            1,
            part)
        .seal(out.array(), start, storage, 0, file.end() - (out.size() - start));
  }

  /** There must be a record. */
  public void finish() throws IOException {
    seal(true);
    file.finish();
  }
}
