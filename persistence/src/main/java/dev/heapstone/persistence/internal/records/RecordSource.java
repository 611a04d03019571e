package dev.heapstone.persistence.internal.records;

import dev.heapstone.base.internal.bytes.ByteSource;

/** Reads the latest committed records. */
public interface RecordSource {
  /**
   * Points {@code body} at bytes that will not change, or returns false if the id has no record.
   */
  boolean read(long id, ByteSource body);

  /** A hint that these ids are read next, in this order. The array must not change. */
  void expect(long[] ids);
}
