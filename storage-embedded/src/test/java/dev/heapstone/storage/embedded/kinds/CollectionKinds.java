package dev.heapstone.storage.embedded.kinds;

import static dev.heapstone.storage.embedded.kinds.Kind.all;
import static dev.heapstone.storage.embedded.kinds.Kind.behaviour;
import static dev.heapstone.storage.embedded.kinds.Kind.kind;
import static dev.heapstone.storage.embedded.kinds.Kind.outcome;
import static dev.heapstone.storage.embedded.kinds.Kind.singleton;

import java.time.DayOfWeek;
import java.time.Month;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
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
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The JDK's collections, and subclasses of them. */
@SuppressWarnings({"JdkObsolete", "serial", "DoubleBraceInitialization", "NonApiType"})
final class CollectionKinds {
  private static final List<String> LETTERS = List.of("c", "b", "a");

  private CollectionKinds() {}

  static final class Recent extends LinkedHashMap<String, Integer> {
    final int most;

    Recent(int most) {
      super(16, 0.75f, true);
      this.most = most;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<String, Integer> eldest) {
      return size() > most;
    }
  }

  static final class Counting extends ArrayList<String> {
    int added;

    @Override
    public boolean add(String element) {
      added++;
      return super.add(element + "!");
    }
  }

  static final class Descending extends TreeSet<String> {
    Descending() {
      super(Comparator.reverseOrder());
    }
  }

  static final class Inbox extends LinkedBlockingQueue<String> {
    Inbox() {
      super(4);
    }
  }

  static final class OwnClone extends LinkedHashMap<String, Integer> {
    OwnClone() {
      super(16, 0.75f, true);
    }

    @Override
    public Object clone() {
      return new LinkedHashMap<>(this);
    }
  }

  static final class Settings extends Properties {
    final Properties secrets = withKey("secret");

    Settings(Properties defaults) {
      super(defaults);
    }

    @Override
    public synchronized Object clone() {
      throw new UnsupportedOperationException();
    }
  }

  static final class Tally extends LinkedHashMap<String, Integer> {
    int inserted;

    @Override
    protected boolean removeEldestEntry(Map.Entry<String, Integer> eldest) {
      inserted++;
      return false;
    }
  }

  static final class NoWords extends ArrayList<String> {
    static final NoWords INSTANCE = new NoWords();

    private Object readResolve() {
      return INSTANCE;
    }
  }

  private static <C extends Collection<String>> C filled(C collection) {
    LETTERS.forEach(collection::add);
    return collection;
  }

  private static <M extends Map<? super String, ? super Integer>> M mapped(M map) {
    LETTERS.forEach(letter -> map.put(letter, LETTERS.indexOf(letter)));
    return map;
  }

  private static Properties withKey(String key) {
    Properties properties = new Properties();
    properties.setProperty(key, "value");
    return properties;
  }

  private static Kind<?> collection(String name, Supplier<Collection<String>> empty) {
    return kind(name, () -> filled(empty.get())).changedBy(all -> all.remove("c"));
  }

  private static Kind<?> unordered(String name, Supplier<Set<String>> empty) {
    return kind(name, () -> filled(empty.get()), CollectionKinds::inAnyOrder)
        .changedBy(set -> set.remove("c"));
  }

  private static String inAnyOrder(Set<String> set) {
    return all(
        outcome(() -> set.contains(null)),
        outcome(() -> set.add("b")),
        outcome(() -> set.add("z")),
        new TreeSet<>(set));
  }

  private static Kind<?> map(String name, Supplier<Map<? super String, ? super Integer>> empty) {
    return Kind.<Map<? super String, ? super Integer>>kind(name, () -> mapped(empty.get()))
        .changedBy(map -> map.put("d", 9));
  }

  static List<Kind<?>> mutable() {
    Comparator<String> reverse = Comparator.reverseOrder();
    return List.of(
        collection("ArrayList", ArrayList::new),
        collection("LinkedList", LinkedList::new),
        collection("Vector", Vector::new),
        collection("Stack", Stack::new),
        collection("ArrayDeque", ArrayDeque::new),
        collection("PriorityQueue", () -> new PriorityQueue<>(reverse)),
        unordered("HashSet", HashSet::new),
        collection("LinkedHashSet", LinkedHashSet::new),
        collection("TreeSet", () -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER)),
        collection("CopyOnWriteArrayList", CopyOnWriteArrayList::new),
        collection("CopyOnWriteArraySet", CopyOnWriteArraySet::new),
        collection("ConcurrentSkipListSet", () -> new ConcurrentSkipListSet<>(reverse)),
        unordered("newKeySet", ConcurrentHashMap::newKeySet),
        collection("ConcurrentLinkedQueue", ConcurrentLinkedQueue::new),
        collection("ConcurrentLinkedDeque", ConcurrentLinkedDeque::new),
        collection("LinkedTransferQueue", LinkedTransferQueue::new),
        collection("ArrayBlockingQueue", () -> new ArrayBlockingQueue<>(4, true)),
        collection("LinkedBlockingQueue", () -> new LinkedBlockingQueue<>(4)),
        collection("LinkedBlockingDeque", () -> new LinkedBlockingDeque<>(4)),
        collection("PriorityBlockingQueue", () -> new PriorityBlockingQueue<>(1, reverse)),
        kind("SynchronousQueue", SynchronousQueue<String>::new),
        kind("DelayQueue", DelayQueue<Delayed>::new, DelayQueue::size),
        map("HashMap", HashMap::new),
        map("LinkedHashMap", LinkedHashMap::new),
        map("access order", () -> new LinkedHashMap<>(8, 0.75f, true)),
        map("TreeMap", () -> new TreeMap<>(reverse)),
        map("ConcurrentHashMap", ConcurrentHashMap::new),
        map("ConcurrentSkipListMap", () -> new ConcurrentSkipListMap<>(reverse)),
        kind(
                "Hashtable",
                () -> mapped(new Hashtable<String, Integer>()),
                table -> all(new TreeMap<>(table), outcome(() -> table.put("n", null))))
            .changedBy(table -> table.remove("a")),
        kind(
            "WeakHashMap",
            () -> new WeakHashMap<>(Map.of(TimeUnit.DAYS, 1)),
            weak -> weak.get(TimeUnit.DAYS)),
        kind(
            "IdentityHashMap",
            () -> {
              IdentityHashMap<Object, Integer> map = new IdentityHashMap<>();
              map.put(new Object(), 1);
              return map;
            },
            map -> map.get(map.keySet().iterator().next())),
        kind(
                "Properties",
                () -> {
                  Properties defaults = new Properties();
                  defaults.setProperty("colour", "red");
                  Properties properties = new Properties(defaults);
                  properties.setProperty("size", "9");
                  return properties;
                },
                properties -> all(properties, properties.getProperty("colour")))
            .changedBy(properties -> properties.setProperty("size", "10")),
        kind("EnumSet", () -> EnumSet.of(Month.MAY, Month.APRIL))
            .changedBy(set -> set.add(Month.JUNE)),
        kind("large EnumSet", () -> EnumSet.of(Character.UnicodeScript.THAI)),
        kind("empty EnumSet", () -> EnumSet.noneOf(DayOfWeek.class), EnumSet::complementOf),
        kind("EnumMap", () -> new EnumMap<>(Map.of(Month.MAY, 1)))
            .changedBy(map -> map.put(Month.APRIL, null)),
        kind(
            "empty EnumMap",
            () -> new EnumMap<Month, Integer>(Month.class),
            map -> all(map.put(Month.MAY, 1), map)));
  }

  static List<Kind<?>> immutable() {
    return List.of(
        kind("List.of()", List::of),
        kind("List.of(1)", () -> List.of("b")),
        kind("List.of(2)", () -> List.of("b", "a")),
        kind("List.of(3)", () -> LETTERS),
        kind("Set.of()", Set::of),
        kind("Set.of(1)", () -> Set.of("b")),
        kind("Set.of(2)", () -> Set.of("b", "a"), CollectionKinds::inAnyOrder),
        kind("Set.of(3)", () -> Set.copyOf(LETTERS), CollectionKinds::inAnyOrder),
        kind("Map.of()", Map::of),
        kind("Map.of(1)", () -> Map.of("b", 1)),
        kind(
            "Map.of(2)",
            () -> Map.of("b", 1, "a", 2),
            map -> all(new TreeMap<>(map), outcome(() -> map.remove("a")))),
        kind(
            "Map.of(3)",
            () -> Map.of("b", 1, "a", 2, "c", 3),
            map -> all(new TreeMap<>(map), outcome(() -> map.remove("a")))),
        kind("toList with null", () -> Stream.of("a", null).toList()),
        singleton("emptyList", Collections.emptyList()),
        singleton("emptySet", Collections.emptySet()),
        singleton("emptyMap", Collections.emptyMap()),
        singleton("emptySortedSet", Collections.emptySortedSet()),
        singleton("emptyNavigableMap", Collections.emptyNavigableMap()),
        kind("singletonList", () -> Collections.singletonList(null)),
        kind("singleton", () -> Collections.singleton("b")),
        kind("singletonMap", () -> Collections.singletonMap("b", null)),
        kind("nCopies", () -> Collections.nCopies(3, "b")),
        kind("no copies", () -> Collections.nCopies(0, "b")));
  }

  static List<Kind<?>> wrappers() {
    return List.of(
        collection("synchronizedList", () -> Collections.synchronizedList(new ArrayList<>())),
        collection(
            "synchronized LinkedList", () -> Collections.synchronizedList(new LinkedList<>())),
        collection(
            "synchronizedCollection", () -> Collections.synchronizedCollection(new ArrayDeque<>())),
        collection("synchronizedSet", () -> Collections.synchronizedSet(new LinkedHashSet<>())),
        collection(
            "synchronizedNavigableSet",
            () -> Collections.synchronizedNavigableSet(new TreeSet<>())),
        map("synchronizedMap", () -> Collections.synchronizedMap(new HashMap<>())),
        map("synchronizedSortedMap", () -> Collections.synchronizedSortedMap(new TreeMap<>())),
        collection("newSetFromMap", () -> Collections.newSetFromMap(new LinkedHashMap<>())),
        collection("asLifoQueue", () -> Collections.asLifoQueue(new ArrayDeque<>())),
        collection("checkedList", () -> Collections.checkedList(new ArrayList<>(), String.class)),
        map(
            "checkedMap",
            () -> Collections.checkedMap(new HashMap<>(), String.class, Integer.class)),
        collection(
            "a wrapper's wrapper",
            () -> Collections.synchronizedSet(Collections.newSetFromMap(new TreeMap<>()))),
        kind("Arrays.asList", () -> Arrays.asList("a", "b")).changedBy(list -> list.set(0, "z")),
        kind(
            "unmodifiableMap",
            () -> Collections.unmodifiableMap(mapped(new TreeMap<String, Integer>()))),
        kind(
            "unmodifiableNavigableSet",
            () -> Collections.unmodifiableNavigableSet(filled(new TreeSet<>()))),
        kind("unmodifiable EnumSet", () -> Collections.unmodifiableSet(EnumSet.of(Month.MAY))),
        kind("unmodifiable List.of", () -> Collections.unmodifiableCollection(LETTERS)),
        kind(
            "a list and its view",
            () -> {
              List<String> list = filled(new ArrayList<>());
              return List.of(list, Collections.unmodifiableList(list));
            },
            pair -> all(pair.get(0).add("d"), pair.get(1), behaviour(pair.get(1)))),
        kind(
            "an array and its list",
            () -> {
              String[] array = {"a"};
              return List.of(array, Arrays.asList(array));
            },
            pair -> {
              ((String[]) pair.get(0))[0] = "z";
              return pair.get(1);
            }),
        kind(
            "a map and its headMap",
            () -> {
              TreeMap<String, Integer> map = mapped(new TreeMap<String, Integer>());
              return List.of(map, map.headMap("c"));
            },
            pair ->
                all(
                    pair.get(0).put("aa", 5),
                    pair.get(1),
                    outcome(() -> pair.get(1).put("z", 1)))));
  }

  static List<Kind<?>> subclasses() {
    return List.of(
        map("LRU cache", () -> new Recent(3)),
        kind("list with overrides", () -> filled(new Counting()), list -> all(list, list.added))
            .changedBy(list -> list.add("d")),
        map("subclass with its own clone", OwnClone::new),
        kind(
            "subclass with defaults",
            () -> new Settings(withKey("default")),
            Properties::stringPropertyNames),
        kind(
            "subclass with other Properties",
            () -> new Settings(null),
            Properties::stringPropertyNames),
        kind("subclass that counts insertions", () -> mapped(new Tally()), map -> map.inserted),
        Kind.singleton("subclass with readResolve", NoWords.INSTANCE),
        collection("sorted subclass", Descending::new),
        collection("bounded subclass", Inbox::new),
        map(
            "double-brace map",
            () ->
                new HashMap<>() {
                  {
                    put("x", 1);
                  }
                }),
        collection(
            "double-brace set",
            () ->
                new LinkedHashSet<>() {
                  {
                    add("x");
                  }
                }),
        collection("LinkedList subclass", () -> new LinkedList<>() {}),
        collection("Vector subclass", () -> new Vector<>() {}),
        collection("ArrayDeque subclass", () -> new ArrayDeque<>() {}),
        collection("PriorityQueue subclass", () -> new PriorityQueue<>() {}),
        map("ordered subclass", () -> new LinkedHashMap<>() {}),
        map("concurrent subclass", () -> new ConcurrentHashMap<>() {}),
        map("Properties subclass", () -> new Properties() {}),
        kind("EnumMap subclass", () -> new EnumMap<Month, Integer>(Month.class) {})
            .changedBy(map -> map.put(Month.MAY, 1)),
        kind(
                "AbstractMap subclass",
                () ->
                    new AbstractMap<String, Integer>() {
                      private final Map<String, Integer> inner =
                          mapped(new TreeMap<String, Integer>());

                      @Override
                      public Set<Entry<String, Integer>> entrySet() {
                        return inner.entrySet();
                      }
                    })
            .changedBy(map -> map.remove("a")));
  }
}
