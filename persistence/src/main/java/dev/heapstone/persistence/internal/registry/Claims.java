package dev.heapstone.persistence.internal.registry;

import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.base.internal.collections.RunList;

/** The ids that one storer has claimed in a {@link Registry}, in that order. */
public final class Claims {
  final RunList ids = new RunList(1);
  private final LongSet set = new LongSet();

  public int size() {
    return ids.size();
  }

  public boolean contains(long id) {
    return set.contains(id);
  }

  /** Whether so many ids are among the first claims, as far as those count up. */
  public boolean beginWith(long first, int count) {
    long index = size() == 0 ? -1 : first - ids.get(0);
    return index >= 0 && index + count <= ids.runFrom(0);
  }

  /** If this throws, the id is not contained, but it may be listed. {@link #size} tells. */
  void add(long id) {
    ids.add(id);
    set.add(id);
  }

  /** Removes the latest claim and returns its id. It allocates nothing. */
  long removeLast() {
    long id = ids.get(ids.size() - 1);
    set.remove(id);
    ids.truncate(ids.size() - 1);
    return id;
  }
}
