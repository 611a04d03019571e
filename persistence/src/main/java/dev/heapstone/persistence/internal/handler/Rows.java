package dev.heapstone.persistence.internal.handler;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.persistence.internal.format.Values;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The content of a collection or a map at one moment: its keys, and a map's values beside them. */
final class Rows {
  private static final @Nullable Object[] NONE = {};
  private static final int LONGEST_KEY_IN_PATH = 40;

  final @Nullable Object[] keys;
  final @Nullable Object[] values;

  private Rows(@Nullable Object[] keys, @Nullable Object[] values) {
    this.keys = keys;
    this.values = values;
  }

  /** Leaves out the rows with an instance of a deleted class. */
  static Rows read(boolean isMap, RecordReader in) {
    int count = in.readRowCount();
    @Nullable Object[] keys = in.readColumn(new Object[count], RecordReader.DELETED);
    @Nullable Object[] values =
        isMap ? in.readColumn(new Object[count], RecordReader.DELETED) : NONE;
    int kept = 0;
    for (int row = 0; row < count; row++) {
      if (keys[row] != RecordReader.DELETED && !(isMap && values[row] == RecordReader.DELETED)) {
        keys[kept] = keys[row];
        if (isMap) {
          values[kept] = values[row];
        }
        kept++;
      }
    }
    return kept == count
        ? new Rows(keys, values)
        : new Rows(Arrays.copyOf(keys, kept), isMap ? Arrays.copyOf(values, kept) : NONE);
  }

  /** Throws {@link ConcurrentModificationException} if a plain collection changes meanwhile. */
  static Rows of(Object container, boolean isConcurrent) {
    try {
      if (isConcurrent) {
        return container instanceof Map<?, ?> map
            ? ofEntries(copyOfEntries(map))
            : new Rows(((Collection<?>) container).toArray(), NONE);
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

  private static List<Map.Entry<?, ?>> copyOfEntries(Map<?, ?> map) {
    return Arrays.asList(map.entrySet().toArray(new Map.Entry<?, ?>[0]));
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

  /** A key that is a value, and so would come back as another instance; or null. */
  @Nullable Object keyWithoutIdentity() {
    for (Object key : keys) {
      if (key != null && !(key instanceof Enum<?>) && Values.isValue(key)) {
        return key;
      }
    }
    return null;
  }

  /** Returns the container's size after that. */
  @SuppressWarnings("unchecked") // element types are erased
  int replaceContentOf(Object container) {
    if (container instanceof Map<?, ?>) {
      Map<@Nullable Object, @Nullable Object> map =
          (Map<@Nullable Object, @Nullable Object>) container;
      map.clear();
      for (int row = 0; row < keys.length; row++) {
        map.put(keys[row], values[row]);
      }
      return map.size();
    }
    Collection<@Nullable Object> collection = (Collection<@Nullable Object>) container;
    collection.clear();
    if (collection instanceof CopyOnWriteArrayList<?>) {
      collection.addAll(Arrays.asList(keys));
    } else {
      Collections.addAll(collection, keys);
    }
    return collection.size();
  }

  /** See {@link TypeHandler#stepTo}. Null if no row has the referent. */
  @Nullable String stepTo(Object referent, boolean isMap) {
    int row = indexOf(referent, keys);
    if (row >= 0) {
      return (isMap ? ".keys[" : "[") + row + "]";
    }
    row = indexOf(referent, values);
    return row < 0 ? null : stepToValue(keys[row], row);
  }

  static String stepToValue(@Nullable Object key, int row) {
    if (key instanceof String text) {
      return "[\""
          + Text.forMessage(text.substring(0, Math.min(text.length(), LONGEST_KEY_IN_PATH)))
          + "\"]";
    }
    if (key instanceof Enum<?> constant) {
      return "[" + constant.name() + "]";
    }
    return key instanceof Integer || key instanceof Long ? "[" + key + "]" : ".values[" + row + "]";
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
