package dev.heapstone.persistence.internal.recipes;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.classes.Overrides;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.classes.Refusals;
import dev.heapstone.persistence.internal.recipes.CollectionKind.Option;
import dev.heapstone.persistence.internal.serial.SerialProbe;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Set;
import java.util.SortedMap;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The JDK's collections and maps that are stored as their content, through their public API. */
public final class JdkCollections {
  private JdkCollections() {}

  @SuppressWarnings("JdkObsolete") // applications have them
  public static @Nullable CollectionKind kindNamed(String name) {
    return switch (name) {
      case "java.util.ArrayList" -> mutable(ArrayList.class, (none, n) -> new ArrayList<>(n));
      case "java.util.LinkedList" -> mutable(LinkedList.class, (none, n) -> new LinkedList<>());
      case "java.util.Vector" -> mutable(Vector.class, (none, n) -> new Vector<>(n));
      case "java.util.Stack" -> mutable(Stack.class, (none, n) -> new Stack<>());
      case "java.util.ArrayDeque" -> mutable(ArrayDeque.class, (none, n) -> new ArrayDeque<>(n));
      case "java.util.PriorityQueue" ->
          mutable(
              PriorityQueue.class,
              (with, n) -> new PriorityQueue<>((Comparator<?>) with[0]),
              comparator(queue -> ((PriorityQueue<?>) queue).comparator()));
      case "java.util.HashSet" -> mutable(HashSet.class, (none, n) -> new HashSet<>(capacity(n)));
      case "java.util.LinkedHashSet" ->
          mutable(LinkedHashSet.class, (none, n) -> new LinkedHashSet<>(capacity(n)));
      case "java.util.TreeSet" ->
          mutable(
              TreeSet.class,
              (with, n) -> new TreeSet<>((Comparator<?>) with[0]),
              comparator(set -> notAView((TreeSet<?>) set).comparator()));
      case "java.util.EnumSet" ->
          mutable(
              EnumSet.class,
              (with, n) -> EnumSet.noneOf(enumClass(with[0])),
              new Option("elementType", Class.class, SerialProbe::firstEnum));
      case "java.util.HashMap" -> mutable(HashMap.class, (none, n) -> new HashMap<>(capacity(n)));
      case "java.util.LinkedHashMap" ->
          mutable(
              LinkedHashMap.class,
              (with, n) -> new LinkedHashMap<>(capacity(n), 0.75f, Boolean.TRUE.equals(with[0])),
              new Option("accessOrder", boolean.class, JdkCollections::hasAccessOrder));
      case "java.util.TreeMap" ->
          mutable(
              TreeMap.class,
              (with, n) -> new TreeMap<>((Comparator<?>) with[0]),
              comparator(map -> ((TreeMap<?, ?>) map).comparator()));
      case "java.util.EnumMap" ->
          mutable(
              EnumMap.class,
              (with, n) -> new EnumMap<>(enumClass(with[0])),
              new Option("keyType", Class.class, SerialProbe::firstEnum));
      case "java.util.IdentityHashMap" ->
          mutable(IdentityHashMap.class, (none, n) -> new IdentityHashMap<>(n));
      case "java.util.WeakHashMap" -> mutable(WeakHashMap.class, (none, n) -> new WeakHashMap<>());
      case "java.util.Hashtable" ->
          mutable(Hashtable.class, (none, n) -> new Hashtable<>(capacity(n)));
      case "java.util.Properties" ->
          mutable(
              Properties.class,
              (with, n) -> new Properties((Properties) with[0]),
              new Option("defaults", Properties.class, JdkCollections::defaults));
      case "java.util.List.of" ->
          immutable(
              name,
              List.class,
              (with, keys, values) ->
                  Boolean.TRUE.equals(with[0]) ? Arrays.stream(keys).toList() : List.of(keys),
              new Option("allowsNull", boolean.class, list -> allowsNull((List<?>) list)));
      case "java.util.Set.of" -> immutable(name, Set.class, (none, keys, values) -> Set.of(keys));
      case "java.util.Map.of" ->
          immutable(name, Map.class, (none, keys, values) -> mapOf(keys, values));
      default -> concurrentKindNamed(name);
    };
  }

  private static @Nullable CollectionKind concurrentKindNamed(String name) {
    return switch (name) {
      case "java.util.concurrent.ConcurrentHashMap" ->
          mutable(ConcurrentHashMap.class, (none, n) -> new ConcurrentHashMap<>(n));
      case "java.util.concurrent.ConcurrentSkipListMap" ->
          mutable(
              ConcurrentSkipListMap.class,
              (with, n) -> new ConcurrentSkipListMap<>((Comparator<?>) with[0]),
              comparator(map -> ((SortedMap<?, ?>) map).comparator()));
      case "java.util.concurrent.CopyOnWriteArrayList" ->
          mutable(CopyOnWriteArrayList.class, (none, n) -> new CopyOnWriteArrayList<>());
      case "java.util.concurrent.ConcurrentLinkedQueue" ->
          mutable(ConcurrentLinkedQueue.class, (none, n) -> new ConcurrentLinkedQueue<>());
      case "java.util.concurrent.ConcurrentLinkedDeque" ->
          mutable(ConcurrentLinkedDeque.class, (none, n) -> new ConcurrentLinkedDeque<>());
      case "java.util.concurrent.LinkedTransferQueue" ->
          mutable(LinkedTransferQueue.class, (none, n) -> new LinkedTransferQueue<>());
      case "java.util.concurrent.DelayQueue" ->
          mutable(DelayQueue.class, (none, n) -> new DelayQueue<>());
      case "java.util.concurrent.PriorityBlockingQueue" ->
          mutable(
              PriorityBlockingQueue.class,
              (with, n) -> new PriorityBlockingQueue<>(n + 1, (Comparator<?>) with[0]),
              comparator(queue -> ((PriorityBlockingQueue<?>) queue).comparator()));
      case "java.util.concurrent.LinkedBlockingQueue" ->
          mutable(
              LinkedBlockingQueue.class,
              (with, n) -> new LinkedBlockingQueue<>(number(with[0])),
              bound(LinkedBlockingQueue.class));
      case "java.util.concurrent.LinkedBlockingDeque" ->
          mutable(
              LinkedBlockingDeque.class,
              (with, n) -> new LinkedBlockingDeque<>(number(with[0])),
              bound(LinkedBlockingDeque.class));
      case "java.util.concurrent.ArrayBlockingQueue" ->
          mutable(
              ArrayBlockingQueue.class,
              (with, n) -> new ArrayBlockingQueue<>(number(with[0]), Boolean.TRUE.equals(with[1])),
              new Option(
                  "capacity",
                  int.class,
                  queue -> requireNonNull(SerialProbe.first(Object[].class, queue)).length),
              new Option(
                  "fair",
                  boolean.class,
                  queue -> requireNonNull(SerialProbe.first(ReentrantLock.class, queue)).isFair()));
      default -> null;
    };
  }

  private static CollectionKind mutable(
      Class<?> type, CollectionKind.Factory factory, Option... options) {
    return new CollectionKind(type.getName(), type, List.of(options), factory);
  }

  private static CollectionKind immutable(
      String name, Class<?> type, CollectionKind.Builder builder, Option... options) {
    return new CollectionKind(name, type, List.of(options), builder);
  }

  private static Option comparator(Function<Object, @Nullable Object> getter) {
    return new Option("comparator", Comparator.class, getter);
  }

  /** The sum of size and remaining capacity would race with other threads. */
  private static Option bound(Class<?> type) {
    return new Option(
        "capacity", int.class, queue -> SerialProbe.data(queue, type, Integer.BYTES).getInt());
  }

  private static int number(@Nullable Object option) {
    return (Integer) requireNonNull(option);
  }

  @SuppressWarnings("unchecked") // the enum is not known here, and any will do for the compiler
  private static Class<TimeUnit> enumClass(@Nullable Object option) {
    return (Class<TimeUnit>) requireNonNull(option);
  }

  private static int capacity(int size) {
    return (int) (size / 0.75) + 1;
  }

  /** A subset has the class of its set, and only its spliterator tells them apart. */
  @SuppressWarnings("NonApiType")
  private static TreeSet<?> notAView(TreeSet<?> set) {
    if (set.getClass() == TreeSet.class
        && set.spliterator().getClass() != new TreeSet<>().spliterator().getClass()) {
      throw new Refusal(TreeSet.class, Refusals.VIEW);
    }
    return set;
  }

  private static Map<?, ?> emptyClone(Object map) {
    if (!Reflection.isPlatform(map.getClass())) {
      return new Overrides(map.getClass()).emptyClone(map);
    }
    Map<?, ?> clone =
        (Map<?, ?>) (map instanceof Properties all ? all.clone() : ((HashMap<?, ?>) map).clone());
    clone.clear();
    return clone;
  }

  /** They follow the 19 bytes of an empty Hashtable. What comes later is a subclass's. */
  private static @Nullable Object defaults(Object properties) {
    return SerialProbe.objectAt(emptyClone(properties), Hashtable.class, 19);
  }

  @SuppressWarnings("unchecked") // the clone is empty
  private static boolean hasAccessOrder(Object map) {
    Map<Boolean, Boolean> probe = (Map<Boolean, Boolean>) emptyClone(map);
    if (map.getClass() != LinkedHashMap.class) {
      // Putting would call its removeEldestEntry. The flag follows the 19 bytes of an empty
      // HashMap.
      return SerialProbe.data(probe, HashMap.class, 20).get(19) != 0;
    }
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

  private static Map<?, ?> mapOf(@Nullable Object[] keys, @Nullable Object[] values) {
    Map.Entry<?, ?>[] entries = new Map.Entry<?, ?>[keys.length];
    for (int row = 0; row < entries.length; row++) {
      entries[row] = Map.entry(keys[row], values[row]);
    }
    return Map.ofEntries(entries);
  }
}
