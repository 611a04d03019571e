package dev.heapstone.cache.internal.shelf;

import org.jspecify.annotations.Nullable;

/** Places for entries. A put stores the array, so that is short. */
@SuppressWarnings("ArrayRecordComponent") // it is never compared
record Page(@Nullable Entry[] entries, @Nullable Page next) {
  static final int PLACES = 32;
}
