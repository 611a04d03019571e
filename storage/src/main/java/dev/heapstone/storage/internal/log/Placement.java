package dev.heapstone.storage.internal.log;

/** Takes the {@link Location}s of records, oldest first. */
public interface Placement {
  void put(long id, long address, int extent);
}
