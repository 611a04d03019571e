package dev.heapstone.persistence.internal.registry;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.LongMap;
import org.jspecify.annotations.Nullable;

/**
 * Loaded objects that the {@link Registry} has yet to enter, held strongly and by id only. That
 * takes a tenth of the time that an identity hash and a weak reference do.
 */
final class Arrivals {
  private final LongMap<@Nullable Object[]> pages = new LongMap<>();

  boolean isEmpty() {
    return pages.size() == 0;
  }

  long[] pageNumbers() {
    return pages.sortedKeys();
  }

  @Nullable Object @Nullable [] page(long number) {
    return pages.get(number);
  }

  @Nullable Object[] ensurePage(long number) {
    @Nullable Object[] page = pages.get(number);
    if (page == null) {
      page = new Object[Page.SIZE];
      pages.put(number, page);
    }
    return page;
  }

  void removePage(long number) {
    pages.remove(number);
  }

  @Nullable Object get(long id) {
    @Nullable Object[] page = pages.get(id >> Page.BITS);
    return page == null ? null : page[Page.at(id)];
  }

  void remove(long id) {
    @Nullable Object[] page = pages.get(id >> Page.BITS);
    if (page != null) {
      page[Page.at(id)] = null;
    }
  }

  /** An object's id, or 0. It looks at all of them. */
  long search(Object object) {
    for (long number : pageNumbers()) {
      int at = indexIn(requireNonNull(pages.get(number)), object);
      if (at >= 0) {
        return number << Page.BITS | at;
      }
    }
    return 0;
  }

  private static int indexIn(@Nullable Object[] page, Object object) {
    for (int at = 0; at < page.length; at++) {
      if (page[at] == object) {
        return at;
      }
    }
    return -1;
  }
}
