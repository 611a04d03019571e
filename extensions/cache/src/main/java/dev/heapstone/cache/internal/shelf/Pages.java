package dev.heapstone.cache.internal.shelf;

import org.jspecify.annotations.Nullable;

/** A cache's root in its storage. Pages are added, and never removed. */
final class Pages {
  @Nullable Page first;
}
