package dev.heapstone.storage.embedded.combined;

import dev.heapstone.persistence.Lazy;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads and edits any object as a map: by field name, by index or by key. */
@SuppressWarnings("unchecked") // every collection of this test is one of Object
final class Cells {
  /** The only cell of a {@code Lazy} and of a wrapper. */
  static final String TARGET = "target";

  /** The value of each member of a set. */
  static final Object PRESENT = true;

  enum Verb {
    PUT,
    INSERT,
    REMOVE,
    CLEAR
  }

  private Cells() {}

  static Map<Object, Object> read(Object object) {
    Map<Object, Object> cells = new LinkedHashMap<>();
    if (object instanceof Map<?, ?> map) {
      map.forEach((key, value) -> addOnce(cells, key, value));
    } else if (object instanceof Set<?> set) {
      set.forEach(member -> addOnce(cells, member, PRESENT));
    } else if (object instanceof List<?> list) {
      list.forEach(element -> cells.put(cells.size(), element));
    } else if (object instanceof Object[] array) {
      return read(Arrays.asList(array));
    } else if (object instanceof int[] large) {
      cells.put(0, large[0]);
    } else if (object instanceof Lazy<?> lazy) {
      cells.put(TARGET, lazy.get());
    } else {
      for (Field field : object.getClass().getDeclaredFields()) {
        if (object instanceof Record || !Modifier.isFinal(field.getModifiers())) {
          cells.put(field.getName(), get(object, field.getName()));
        }
      }
    }
    return cells;
  }

  private static void addOnce(Map<Object, Object> cells, Object key, Object value) {
    if (cells.containsKey(key)) {
      throw new AssertionError("The key " + key + " is there twice");
    }
    cells.put(key, value);
  }

  /** One cell of a collection, a {@code Lazy} or an object with fields. */
  static Object get(Object object, Object key) {
    if (object instanceof Map<?, ?> map) {
      return map.get(key);
    } else if (object instanceof Set<?> set) {
      return set.contains(key) ? PRESENT : null;
    } else if (object instanceof List<?> list) {
      return list.get((Integer) key);
    } else if (object instanceof Lazy<?> lazy) {
      return lazy.get();
    }
    try {
      return field(object, key).get(object);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("no field " + key, e);
    }
  }

  static void edit(Object object, Verb verb, Object key, Object value) {
    if (object instanceof Map<?, ?> map) {
      switch (verb) {
        case PUT, INSERT -> ((Map<Object, Object>) map).put(key, value);
        case REMOVE -> map.remove(key);
        case CLEAR -> map.clear();
      }
    } else if (object instanceof Set<?> set) {
      switch (verb) {
        case PUT, INSERT -> ((Set<Object>) set).add(key);
        case REMOVE -> set.remove(key);
        case CLEAR -> set.clear();
      }
    } else if (object instanceof List<?> list) {
      switch (verb) {
        case PUT -> ((List<Object>) list).set((int) key, value);
        case INSERT -> ((List<Object>) list).add((int) key, value);
        case REMOVE -> list.remove((int) key);
        case CLEAR -> list.clear();
      }
    } else if (object instanceof Object[] array) {
      array[(int) key] = value;
    } else if (object instanceof int[] large) {
      large[0] = (int) value;
    } else {
      try {
        field(object, key).set(object, value);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("no field " + key, e);
      }
    }
  }

  private static Field field(Object object, Object name) throws NoSuchFieldException {
    Field field = object.getClass().getDeclaredField((String) name);
    field.setAccessible(true);
    return field;
  }
}
