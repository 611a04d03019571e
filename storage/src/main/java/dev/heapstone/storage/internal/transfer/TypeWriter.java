package dev.heapstone.storage.internal.transfer;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.storage.internal.disk.OutputFile;
import java.io.IOException;

/** Writes one type's records to its file. */
public interface TypeWriter {
  /** Makes the writers of one format. */
  interface Format {
    TypeWriter open(Origin origin, int type, OutputFile file) throws IOException;
  }

  /** The body starts with the type's number. */
  void add(long id, ByteSource body) throws IOException;

  void finish() throws IOException;
}
