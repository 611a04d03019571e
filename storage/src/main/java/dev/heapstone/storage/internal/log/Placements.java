package dev.heapstone.storage.internal.log;

import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.collections.RunList;

/** Locations that are held back until their commit has succeeded. */
public final class Placements implements Placement {
  private final RunList ids = new RunList(1);
  private final RunList addresses = new RunList(0);
  private final IntList extents = new IntList();
  private long highestId;

  @Override
  public void put(long id, long address, int extent) {
    ids.add(id);
    addresses.add(address);
    extents.add(extent);
    highestId = Math.max(highestId, id);
  }

  public long highestId() {
    return highestId;
  }

  public void sendTo(Placement target) {
    for (int i = 0; i < ids.size(); i++) {
      target.put(ids.get(i), addresses.get(i), extents.get(i));
    }
  }
}
