package dev.heapstone.persistence.collections;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.segments.Residents;

/** The settings that all lazy collections share. */
final class Segments {
  static final int DEFAULT_SIZE = 1000;
  static final LazySegmentUnloader DEFAULT_UNLOADER = LazySegmentUnloader.Default(64);

  private Segments() {}

  static Residents residents(LazySegmentUnloader unloader) {
    requireNonNull(unloader, "unloader");
    return new Residents(
        unloader instanceof LazySegmentUnloader.Default last
            ? last.keepLoaded()
            : Integer.MAX_VALUE,
        unloader instanceof LazySegmentUnloader.Timed timed ? timed.ms() : Long.MAX_VALUE);
  }
}
