package dev.heapstone.persistence.internal.records;

import dev.heapstone.base.internal.bytes.ByteSource;

/** Reads the latest committed records. */
public interface RecordSource {
  /**
   * Points {@code body} at bytes that will not change, or returns false if the id has no record.
   */
  boolean read(long id, ByteSource body);
}
