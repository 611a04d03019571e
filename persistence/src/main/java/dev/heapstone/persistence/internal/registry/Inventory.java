package dev.heapstone.persistence.internal.registry;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.LongSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The stored entities that were in memory at about one time, held strongly and so quick to find by
 * id.
 */
public final class Inventory {
  /** The objects of the ranges that have a page in the registry. */
  private final LongMap<@Nullable Object[]> ranges = new LongMap<>();

  /** The objects of the mixed pages, by id. */
  private final LongMap<Object> scattered = new LongMap<>();

  /** The ids that have more objects than the one here. */
  private final LongSet shared = new LongSet();

  Inventory() {}

  /**
   * Takes the array over. A range can come twice: as arrivals, and as a page that a store has
   * begun.
   */
  void addRange(long range, @Nullable Object[] objects) {
    @Nullable Object[] earlier = ranges.get(range);
    for (int at = 0; earlier != null && at < earlier.length; at++) {
      objects[at] = objects[at] != null ? objects[at] : earlier[at];
    }
    ranges.put(range, objects);
  }

  void add(Page page) {
    @Nullable Object[] objects = page.storedObjects(shared);
    if (page.isMixed()) {
      for (int at = 0; at < objects.length; at++) {
        Object object = objects[at];
        if (object != null) {
          scattered.put(page.id(at), object);
        }
      }
    } else {
      addRange(page.range(), objects);
    }
  }

  public @Nullable Object get(long id) {
    @Nullable Object[] objects = ranges.get(Page.range(id));
    Object object = objects == null ? null : objects[Page.at(id)];
    return object != null ? object : scattered.get(id);
  }

  /** Gives the ids of the entities, lowest first, a few hundred at a time. */
  public void forEachPage(Consumer<long[]> action) {
    long[] scatteredIds = scattered.sortedKeys();
    int next = 0;
    LongList batch = new LongList();
    for (long range : ranges.sortedKeys()) {
      @Nullable Object[] objects = requireNonNull(ranges.get(range));
      for (int at = 0; at < objects.length; at++) {
        long id = range << Page.BITS | at;
        for (; next < scatteredIds.length && scatteredIds[next] < id; next++) {
          offer(scatteredIds[next], batch, action);
        }
        if (objects[at] != null) {
          offer(id, batch, action);
          // An arrival may have been entered into a mixed page since it was added here.
          next += next < scatteredIds.length && scatteredIds[next] == id ? 1 : 0;
        }
      }
    }
    for (; next < scatteredIds.length; next++) {
      offer(scatteredIds[next], batch, action);
    }
    action.accept(batch.toArray());
  }

  private static void offer(long id, LongList batch, Consumer<long[]> action) {
    if (batch.size() == Page.SIZE) {
      action.accept(batch.toArray());
      batch.truncate(0);
    }
    if (id > 0) {
      batch.add(id);
    }
  }

  public boolean isShared(long id) {
    return shared.contains(id);
  }
}
