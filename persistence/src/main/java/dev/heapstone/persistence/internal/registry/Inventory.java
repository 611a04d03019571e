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
  private final LongMap<@Nullable Object[]> pages = new LongMap<>();

  /** The ids that have more objects than the one here. */
  final LongSet shared = new LongSet();

  Inventory() {}

  void put(long number, @Nullable Object[] page) {
    pages.put(number, page);
  }

  public @Nullable Object get(long id) {
    @Nullable Object[] page = pages.get(id >> Page.BITS);
    return page == null ? null : page[Page.at(id)];
  }

  /** Gives the ids, lowest first, a page at a time. */
  public void forEachPage(Consumer<long[]> action) {
    LongList ids = new LongList();
    for (long number : pages.sortedKeys()) {
      @Nullable Object[] page = requireNonNull(pages.get(number));
      for (int at = 0; at < page.length && number >= 0; at++) {
        if (page[at] != null) {
          ids.add(number << Page.BITS | at);
        }
      }
      action.accept(ids.toArray());
      ids.truncate(0);
    }
  }

  public boolean isShared(long id) {
    return shared.contains(id);
  }
}
