package dev.heapstone.storage.internal.store;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.index.Locator;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogReader;
import java.util.ArrayList;
import java.util.List;

/**
 * One task's reads. The ids that it announces are located together, under one lock. It holds no
 * file back from being dissolved: a record that has moved since it was located is located again.
 */
public final class Reading implements RecordSource {
  private final Locator index;
  private final LogReader reader;
  private final LogReader.Session session;
  private final Location single = new Location();
  private long[] expected = {};
  private final List<Location> locations = new ArrayList<>();
  private int next;
  private Location last = single;

  /** It keeps up to {@code cacheLimit} bytes of the blocks that it has read. */
  public Reading(Locator index, LogReader reader, long cacheLimit) {
    this.index = index;
    this.reader = reader;
    session = reader.session(cacheLimit);
  }

  @Override
  public void expect(long[] ids) {
    while (locations.size() < ids.length) {
      locations.add(new Location());
    }
    // Should locating fail half-way, nothing is expected.
    next = expected.length;
    index.locateAll(ids, locations);
    expected = ids;
    next = 0;
  }

  @Override
  public boolean read(long id, ByteSource body) {
    return read(id, body, true);
  }

  /** Unless {@code whole}, the body of a large record ends with its first block. */
  public boolean read(long id, ByteSource body, boolean whole) {
    Location location =
        next < expected.length && expected[next] == id ? locations.get(next++) : locate(id);
    while (location.address != 0) {
      last = location;
      long address = location.address;
      try {
        if (whole) {
          session.read(id, location, body);
        } else {
          session.readStart(id, location, body);
        }
        return true;
      } catch (StorageException e) {
        if (reader.has(address)) {
          throw e;
        }
        location = locate(id);
        if (location.address == address) {
          throw e;
        }
      }
    }
    return false;
  }

  private Location locate(long id) {
    single.address = index.locate(id, single) ? single.address : 0;
    return single;
  }

  /** The bytes that the last record takes in the log. */
  public int length() {
    return Location.length(last.extent);
  }

  /** Where the last record was found, until the next call. */
  Location last() {
    return last;
  }

  /** The fault for a record that passes its checksum, but is not what its format says. */
  StorageException malformed(long id, long address, MalformedException cause) {
    return reader.damaged(address, 0, "record " + id + " is malformed: " + cause.getMessage());
  }
}
