package dev.heapstone.storage.internal.index;

import dev.heapstone.storage.internal.log.Location;
import java.util.List;

/** Finds the latest records. */
public interface Locator {
  /** Sets the location of an id's record, or returns false if it has none. */
  boolean locate(long id, Location location);

  /** Sets a location for each id, with the address 0 if it has no record. */
  void locateAll(long[] ids, List<Location> locations);

  /** The numbers of the pages that have a record, lowest first. */
  long[] pageNumbers();

  /** The ids in a page that have a record, lowest first. */
  long[] idsIn(long page);
}
