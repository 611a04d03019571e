package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.persistence.internal.storing.FieldPath;
import java.util.List;

/** An instance that differs from the record with an id. */
record Change(long id, Object instance, List<String> fields) {
  /** Names an instance where there is no path. */
  static String label(Object instance, long id) {
    return FieldPath.format(instance, 0, step -> "") + "(id " + id + ")";
  }
}
