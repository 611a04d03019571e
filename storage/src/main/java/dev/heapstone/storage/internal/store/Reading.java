package dev.heapstone.storage.internal.store;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.storage.internal.index.Index;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.log.LogReader;
import java.util.ArrayList;
import java.util.List;

/** One task's reads. The ids that it announces are located together, under one lock. */
final class Reading implements RecordSource {
  private final Index index;
  private final LogReader.Session session;
  private final Location single = new Location();
  private long[] expected = {};
  private final List<Location> locations = new ArrayList<>();
  private int next;

  Reading(Index index, LogReader.Session session) {
    this.index = index;
    this.session = session;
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
    Location location;
    if (next < expected.length && expected[next] == id) {
      location = locations.get(next++);
    } else {
      location = single;
      location.address = index.locate(id, location) ? location.address : 0;
    }
    if (location.address != 0) {
      session.read(id, location, body);
    }
    return location.address != 0;
  }
}
