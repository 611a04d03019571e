package dev.heapstone.storage.embedded.kinds;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.RandomAccess;
import java.util.concurrent.Callable;

/**
 * One kind of field value. A loaded one must answer as a new one does.
 *
 * @param use asks an instance what matters, and may change it
 * @param change what is done to it before it is stored again by itself, or null
 */
record Kind<T>(String name, Callable<T> maker, Use<T> use, Change<T> change) {
  interface Use<T> {
    Object on(T instance) throws Exception;
  }

  interface Change<T> {
    void on(T instance) throws Exception;
  }

  static <T> Kind<T> kind(String name, Callable<T> maker, Use<T> use) {
    return new Kind<>(name, maker, use, null);
  }

  /** A kind that is told by its text and, if it is a collection, by what it allows. */
  static <T> Kind<T> kind(String name, Callable<T> maker) {
    return kind(name, maker, Kind::behaviour);
  }

  static <T> Kind<T> equal(String name, Callable<T> maker) {
    return kind(name, maker, loaded -> all(loaded, loaded.equals(maker.call()), loaded.hashCode()));
  }

  static <T> Kind<T> singleton(String name, T instance) {
    return kind(name, () -> instance, loaded -> loaded == instance);
  }

  Kind<T> changedBy(Change<T> newChange) {
    return new Kind<>(name, maker, use, newChange);
  }

  /** A list of answers, as text, taken from left to right. */
  static String all(Object... answers) {
    return Arrays.deepToString(answers);
  }

  static Object outcome(Callable<?> call) {
    try {
      return String.valueOf(call.call());
    } catch (Exception e) {
      return e.getClass();
    }
  }

  @SuppressWarnings("unchecked")
  static String behaviour(Object instance) {
    String before = String.valueOf(instance);
    if (instance instanceof Map<?, ?>) {
      Map<Object, Object> map = (Map<Object, Object>) instance;
      return all(
          before,
          outcome(() -> map.get("b")),
          outcome(() -> map.put("A", 0)),
          outcome(() -> map.put("n", null)),
          map);
    } else if (instance instanceof Collection<?>) {
      Collection<Object> all = (Collection<Object>) instance;
      return all(
          before,
          all instanceof RandomAccess,
          outcome(() -> all.contains(null)),
          outcome(() -> all.contains("b")),
          outcome(() -> all.add("A")),
          outcome(() -> all.add("z")),
          outcome(() -> all.remove("b")),
          all);
    }
    return before;
  }

  @SuppressWarnings("unchecked")
  String answers(Object instance) throws Exception {
    return instance.getClass().getName() + " " + use.on((T) instance);
  }

  @SuppressWarnings("unchecked")
  Object changed(Object instance) throws Exception {
    change.on((T) instance);
    return instance;
  }
}
