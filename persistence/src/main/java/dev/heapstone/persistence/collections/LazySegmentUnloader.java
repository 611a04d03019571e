package dev.heapstone.persistence.collections;

/**
 * When a lazy collection lets go of its segments. It applies this as it turns to a segment, and
 * after each commit of it. A segment with changes stays until they are committed.
 */
public sealed interface LazySegmentUnloader {
  /** Keeps the segments that were used last. Without an unloader, a collection keeps 64. */
  static LazySegmentUnloader Default(int keepLoaded) {
    return new Default(keepLoaded);
  }

  /** Keeps the segments that were used within this time. */
  static LazySegmentUnloader Timed(long ms) {
    return new Timed(ms);
  }

  /** Keeps all segments, even when the heap is full. */
  static LazySegmentUnloader Never() {
    return new Never();
  }

  /** See {@link LazySegmentUnloader#Default(int)}. */
  record Default(int keepLoaded) implements LazySegmentUnloader {
    public Default {
      if (keepLoaded < 0) {
        throw new IllegalArgumentException("keepLoaded must not be negative, but is " + keepLoaded);
      }
    }
  }

  /** See {@link LazySegmentUnloader#Timed(long)}. */
  record Timed(long ms) implements LazySegmentUnloader {
    public Timed {
      if (ms < 0) {
        throw new IllegalArgumentException("The time must not be negative, but is " + ms);
      }
    }
  }

  /** See {@link LazySegmentUnloader#Never()}. */
  record Never() implements LazySegmentUnloader {}
}
