package dev.heapstone.persistence.internal.handler;

import static dev.heapstone.persistence.internal.handler.CollectionHandler.immutable;
import static dev.heapstone.persistence.internal.handler.CollectionHandler.mutable;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.handler.CollectionHandler.Option;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The handlers of types that are not stored by their fields, by their names in the dictionary. */
final class BuiltIns {
  private BuiltIns() {}

  /** A class's name in the dictionary. Classes that the JDK keeps private go by their factory. */
  static String nameOf(Class<?> type) {
    if (type == LazyReference.class) {
      return LazyHandler.NAME;
    } else if (!Reflection.isPlatform(type) || Modifier.isPublic(type.getModifiers())) {
      return type.getName();
    } else if (type == List.of().getClass() || type == List.of(1).getClass()) {
      return "java.util.List.of";
    } else if (type == Set.of().getClass() || type == Set.of(1).getClass()) {
      return "java.util.Set.of";
    } else if (type == Map.of().getClass() || type == Map.of(1, 1).getClass()) {
      return "java.util.Map.of";
    } else if (type == Collections.reverseOrder().getClass()) {
      return "java.util.Collections.reverseOrder";
    } else if (type == String.CASE_INSENSITIVE_ORDER.getClass()) {
      return "java.lang.String.CASE_INSENSITIVE_ORDER";
    }
    return type.getName();
  }

  @SuppressWarnings("JdkObsolete") // applications have LinkedLists
  static @Nullable TypeHandler handlerFor(String name) {
    return switch (name) {
      case LazyHandler.NAME -> new LazyHandler();
      case "java.util.Optional" -> new OptionalHandler();
      case "java.util.ArrayList" -> new ArrayListHandler();
      case "java.util.LinkedList" ->
          mutable(LinkedList.class, null, (none, n) -> new LinkedList<>());
      case "java.util.ArrayDeque" ->
          mutable(ArrayDeque.class, null, (none, n) -> new ArrayDeque<>(n));
      case "java.util.HashSet" ->
          mutable(HashSet.class, null, (none, n) -> new HashSet<>(capacity(n)));
      case "java.util.LinkedHashSet" ->
          mutable(LinkedHashSet.class, null, (none, n) -> new LinkedHashSet<>(capacity(n)));
      case "java.util.TreeSet" ->
          mutable(
              TreeSet.class,
              new Option("comparator", set -> ((TreeSet<?>) set).comparator()),
              (comparator, n) -> new TreeSet<>((Comparator<?>) comparator));
      case "java.util.HashMap" ->
          mutable(HashMap.class, null, (none, n) -> new HashMap<>(capacity(n)));
      case "java.util.LinkedHashMap" ->
          mutable(
              LinkedHashMap.class,
              new Option("accessOrder", map -> hasAccessOrder((LinkedHashMap<?, ?>) map)),
              (access, n) -> new LinkedHashMap<>(capacity(n), 0.75f, Boolean.TRUE.equals(access)));
      case "java.util.TreeMap" ->
          mutable(
              TreeMap.class,
              new Option("comparator", map -> ((TreeMap<?, ?>) map).comparator()),
              (comparator, n) -> new TreeMap<>((Comparator<?>) comparator));
      case "java.util.concurrent.ConcurrentHashMap" ->
          mutable(ConcurrentHashMap.class, null, (none, n) -> new ConcurrentHashMap<>(n));
      case "java.util.List.of" ->
          immutable(
              name,
              List.class,
              new Option("allowsNull", list -> allowsNull((List<?>) list)),
              (allowsNull, rows) ->
                  Boolean.TRUE.equals(allowsNull)
                      ? Arrays.stream(rows.keys).toList()
                      : List.of(rows.keys));
      case "java.util.Set.of" ->
          immutable(name, Set.class, null, (none, rows) -> Set.of(rows.keys));
      case "java.util.Map.of" -> immutable(name, Map.class, null, (none, rows) -> mapOf(rows));
      case "java.util.Collections.reverseOrder" ->
          new ConstantHandler(name, Collections.reverseOrder());
      case "java.lang.String.CASE_INSENSITIVE_ORDER" ->
          new ConstantHandler(name, String.CASE_INSENSITIVE_ORDER);
      default -> null;
    };
  }

  private static int capacity(int size) {
    return (int) (size / 0.75) + 1;
  }

  /** No getter tells, but a clone keeps the setting and can be tried. */
  @SuppressWarnings({"unchecked", "NonApiType"}) // the clone is emptied first
  private static boolean hasAccessOrder(LinkedHashMap<?, ?> map) {
    Map<Boolean, Boolean> probe = (Map<Boolean, Boolean>) map.clone();
    probe.clear();
    probe.put(false, false);
    probe.put(true, true);
    probe.put(false, true);
    return probe.keySet().iterator().next();
  }

  /**
   * The lists of {@code Stream.toList()} do, and {@code List.copyOf} makes a copy of just those.
   */
  @SuppressWarnings("ReferenceEquality")
  private static boolean allowsNull(List<?> list) {
    for (Object element : list) {
      if (element == null) {
        return true;
      }
    }
    return List.copyOf(list) != list;
  }

  private static Map<?, ?> mapOf(Rows rows) {
    Map.Entry<?, ?>[] entries = new Map.Entry<?, ?>[rows.keys.length];
    for (int row = 0; row < entries.length; row++) {
      entries[row] = Map.entry(rows.keys[row], rows.values[row]);
    }
    return Map.ofEntries(entries);
  }
}
