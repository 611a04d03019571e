package dev.heapstone.persistence.internal.recipes;

import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.internal.classes.Failures;
import dev.heapstone.persistence.internal.recipes.Recipe.Nature;
import dev.heapstone.persistence.internal.serial.SerialProbe;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The JDK's private classes that a factory method makes. Each goes by the name of that method. */
public final class JdkWrappers {
  private static final String COLLECTIONS = "java.util.Collections.";

  /**
   * Each wrapper's factory method, with its parameter. newSetFromMap takes only an empty map, so
   * its sets go by their serial form.
   */
  private static final Map<String, Class<?>> FACTORIES = factories();

  private static final Map<Class<?>, String> NAMES = names();

  private JdkWrappers() {}

  private static Map<String, Class<?>> factories() {
    Map<String, Class<?>> factories = new HashMap<>(Map.of("asLifoQueue", Deque.class));
    for (Class<?> type :
        List.of(
            Collection.class,
            List.class,
            Set.class,
            SortedSet.class,
            NavigableSet.class,
            Map.class,
            SortedMap.class,
            NavigableMap.class)) {
      factories.put("unmodifiable" + type.getSimpleName(), type);
      factories.put("synchronized" + type.getSimpleName(), type);
    }

    return factories;
  }

  @SuppressWarnings("JdkObsolete") // a list without random access has wrappers of its own
  private static Map<Class<?>, String> names() {
    Map<Class<?>, String> names = new HashMap<>();
    List<Object> samples =
        List.of(new ArrayList<>(), new LinkedList<>(), new TreeSet<>(), new TreeMap<>());
    FACTORIES.forEach(
        (method, parameter) ->
            samples.stream()
                .filter(parameter::isInstance)
                .forEach(
                    sample -> names.put(wrap(method, sample).getClass(), COLLECTIONS + method)));
    names.put(Collections.singletonList(1).getClass(), COLLECTIONS + "singletonList");
    names.put(Collections.singleton(1).getClass(), COLLECTIONS + "singleton");
    names.put(Collections.singletonMap(1, 1).getClass(), COLLECTIONS + "singletonMap");
    names.put(Collections.nCopies(1, 1).getClass(), COLLECTIONS + "nCopies");
    names.put(Arrays.asList(1, 1).getClass(), "java.util.Arrays.asList");
    names.put(Map.entry(1, 1).getClass(), "java.util.Map.entry");
    return names;
  }

  public static String nameOf(Class<?> type) {
    return NAMES.getOrDefault(type, type.getName());
  }

  public static @Nullable Recipe<?> recipeNamed(String name) {
    String method = name.substring(name.lastIndexOf('.') + 1);
    if (name.startsWith(COLLECTIONS) && FACTORIES.containsKey(method)) {
      return Recipe.of(
          behind("collection").create(stored -> wrap(method, stored.get("collection"))),
          method.startsWith("synchronized") ? Nature.SYNCHRONIZED_WRAPPER : Nature.WRAPPER);
    }
    if (name.equals("java.util.Arrays.asList")) {
      return Recipe.of(
          behind("array").create(stored -> Arrays.asList(stored.<Object[]>get("array"))),
          Nature.WRAPPER);
    }
    PersistenceTypeHandler<Object> recipe =
        switch (name) {
          case COLLECTIONS + "singletonList" ->
              element().create(stored -> Collections.singletonList(stored.get("element")));
          case COLLECTIONS + "singleton" ->
              element().create(stored -> Collections.singleton(stored.get("element")));
          case COLLECTIONS + "nCopies" ->
              element()
                  .field("size", int.class, list -> ((List<?>) list).size())
                  .create(
                      stored ->
                          Collections.nCopies(stored.<Integer>get("size"), stored.get("element")));
          case COLLECTIONS + "singletonMap" ->
              entry(
                  map -> ((Map<?, ?>) map).entrySet().iterator().next(), Collections::singletonMap);
          case "java.util.Map.entry" -> entry(Map.Entry.class::cast, Map::entry);
          case "java.util.AbstractMap$SimpleImmutableEntry" ->
              entry(Map.Entry.class::cast, AbstractMap.SimpleImmutableEntry::new);
          default -> null;
        };
    return recipe == null ? null : Recipe.of(recipe, Nature.PLAIN);
  }

  private static PersistenceTypeHandler.Builder<Object> behind(String name) {
    return PersistenceTypeHandler.For(Object.class)
        .field(name, Object.class, wrapper -> SerialProbe.first(Object.class, wrapper));
  }

  private static PersistenceTypeHandler.Builder<Object> element() {
    return PersistenceTypeHandler.For(Object.class)
        .field(
            "element",
            Object.class,
            all ->
                ((Collection<?>) all).isEmpty() ? null : ((Collection<?>) all).iterator().next());
  }

  private static PersistenceTypeHandler<Object> entry(
      Function<Object, Map.Entry<?, ?>> entryOf, BinaryOperator<Object> factory) {
    return PersistenceTypeHandler.For(Object.class)
        .field("key", Object.class, holder -> entryOf.apply(holder).getKey())
        .field("value", Object.class, holder -> entryOf.apply(holder).getValue())
        .create(stored -> factory.apply(stored.get("key"), stored.get("value")));
  }

  private static Object wrap(String method, Object collection) {
    try {
      return Collections.class.getMethod(method, FACTORIES.get(method)).invoke(null, collection);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "Collections." + method + " failed: " + Failures.describe(e), e);
    }
  }
}
