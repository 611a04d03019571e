package dev.heapstone.benchmarks;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A hash of a graph's content, and a count of its objects with identity. */
final class Checksum {
  private long hash;
  private int objects;

  Checksum add(long number) {
    hash = (hash ^ number) * 0x9E3779B97F4A7C15L + 1;
    return this;
  }

  /** For values whose {@code hashCode} is the same in every JVM. */
  Checksum add(@Nullable Object value) {
    return add(
        value instanceof Enum<?> constant ? constant.name().hashCode() : Objects.hashCode(value));
  }

  Checksum count(int more) {
    objects += more;
    return this;
  }

  long hash() {
    return hash;
  }

  int objects() {
    return objects;
  }
}
