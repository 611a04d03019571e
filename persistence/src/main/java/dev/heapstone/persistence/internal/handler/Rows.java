package dev.heapstone.persistence.internal.handler;

import java.util.Arrays;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** The content of a collection or a map at one moment: its keys, and a map's values beside them. */
final class Rows {
  private static final @Nullable Object[] NONE = {};

  final @Nullable Object[] keys;
  final @Nullable Object[] values;

  private Rows(@Nullable Object[] keys, @Nullable Object[] values) {
    this.keys = keys;
    this.values = values;
  }

  static Rows read(boolean isMap, RecordReader in) {
    int count = in.readRowCount();
    return new Rows(
        in.readColumn(new Object[count]), isMap ? in.readColumn(new Object[count]) : NONE);
  }

  /** Throws {@link ConcurrentModificationException} if a plain collection changes meanwhile. */
  static Rows of(Object container) {
    try {
      if (container instanceof ConcurrentMap<?, ?> map) {
        return ofEntries(Arrays.asList(map.entrySet().toArray(new Map.Entry<?, ?>[0])));
      }
      return container instanceof Map<?, ?> map
          ? ofEntries(map.entrySet())
          : ofElements((Collection<?>) container);
    } catch (RuntimeException e) {
      // No application code has run, so whatever a JDK collection throws here comes from a race.
      throw new ConcurrentModificationException(
          "another thread changed it meanwhile. Store it under the lock that guards it, or use a"
              + " concurrent collection.",
          e);
    }
  }

  private static Rows ofElements(Collection<?> elements) {
    @Nullable Object[] keys = new Object[elements.size()];
    int count = 0;
    for (Object element : elements) {
      keys[count++] = element;
    }
    return checked(keys, NONE, count);
  }

  private static Rows ofEntries(Collection<? extends Map.Entry<?, ?>> entries) {
    @Nullable Object[] keys = new Object[entries.size()];
    @Nullable Object[] values = new Object[keys.length];
    int count = 0;
    for (Map.Entry<?, ?> entry : entries) {
      keys[count] = entry.getKey();
      values[count++] = entry.getValue();
    }
    return checked(keys, values, count);
  }

  private static Rows checked(@Nullable Object[] keys, @Nullable Object[] values, int count) {
    if (count != keys.length) {
      throw new ConcurrentModificationException();
    }
    return new Rows(keys, values);
  }

  static int indexOf(Object referent, @Nullable Object[] column) {
    for (int row = 0; row < column.length; row++) {
      if (column[row] == referent) {
        return row;
      }
    }
    return -1;
  }
}
