package dev.heapstone.storage.embedded.kinds;

import static dev.heapstone.storage.embedded.kinds.Kind.all;
import static dev.heapstone.storage.embedded.kinds.Kind.equal;
import static dev.heapstone.storage.embedded.kinds.Kind.kind;
import static dev.heapstone.storage.embedded.kinds.Kind.outcome;
import static dev.heapstone.storage.embedded.kinds.Kind.singleton;

import com.badlogic.gdx.utils.Array;
import com.badlogic.gdx.utils.IntArray;
import com.badlogic.gdx.utils.JsonReader;
import com.badlogic.gdx.utils.JsonValue;
import com.badlogic.gdx.utils.ObjectMap;
import com.badlogic.gdx.utils.OrderedMap;
import com.badlogic.gdx.utils.Queue;
import com.badlogic.gdx.utils.SortedIntList;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.Multimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Range;
import com.google.common.collect.Table;
import com.google.common.collect.TreeBasedTable;
import com.google.common.collect.TreeMultimap;
import com.google.common.collect.TreeMultiset;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.Serializable;
import java.time.Instant;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import kotlin.Pair;
import kotlin.Unit;
import kotlin.collections.CollectionsKt;

/** Classes that were not written with this engine in mind. */
@SuppressWarnings("serial")
final class LibraryKinds {
  private LibraryKinds() {}

  public static final class External implements Externalizable {
    transient String name = "unset";

    public External() {}

    @Override
    public void writeExternal(ObjectOutput out) throws IOException {
      out.writeObject(name);
    }

    @Override
    public void readExternal(ObjectInput in) throws IOException, ClassNotFoundException {
      name = (String) in.readObject();
    }
  }

  static final class Interned implements Serializable {
    static final Interned ONE = new Interned(1);
    final int number;

    Interned(int number) {
      this.number = number;
    }

    private Object readResolve() {
      return number == 1 ? ONE : this;
    }
  }

  record Level(int number) implements Serializable {
    static final Level GROUND = new Level(0);

    private Object readResolve() {
      return number == 0 ? GROUND : this;
    }
  }

  static final class Indexed implements Serializable {
    final List<String> words = new ArrayList<>(List.of("a", "b"));
    transient Set<String> index = new TreeSet<>(words);

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      index = new TreeSet<>(words);
    }
  }

  /** Its hash differs in every JVM. */
  static final class Key {}

  private static <M extends Multimap<String, Integer>> Kind<M> multimap(
      String name, Supplier<M> empty) {
    return kind(
            name,
            () -> {
              M map = empty.get();
              map.putAll("b", List.of(2, 1, 2));
              map.put("a", 3);
              return map;
            },
            map -> all(map.toString(), map.put("b", 1), map.size()))
        .changedBy(map -> map.get("a").add(4));
  }

  static List<Kind<?>> guava() {
    return List.of(
        kind("ImmutableList", () -> ImmutableList.of("b", "a")),
        singleton("empty ImmutableList", ImmutableList.of()),
        kind("ImmutableList of one", () -> ImmutableList.of("b")),
        kind("ImmutableSet", () -> ImmutableSet.of("c", "b", "a")),
        kind("ImmutableMap", () -> ImmutableMap.of("b", 1, "a", 2)),
        kind(
            "ImmutableSortedSet",
            () -> ImmutableSortedSet.<String>reverseOrder().add("a", "b").build(),
            set -> all(set, set.first(), set.contains("a"))),
        kind("ImmutableSortedMap", () -> ImmutableSortedMap.of("b", 1, "a", 2)),
        kind("ImmutableMultiset", () -> ImmutableMultiset.of("b", "b", "a")),
        kind(
            "ImmutableBiMap", () -> ImmutableBiMap.of("b", 1, "a", 2), map -> map.inverse().get(2)),
        kind("ImmutableListMultimap", () -> ImmutableListMultimap.of("b", 1, "b", 1)),
        kind("ImmutableSetMultimap", () -> ImmutableSetMultimap.of("b", 1, "a", 1)),
        kind(
            "ImmutableTable",
            () ->
                ImmutableTable.<String, String, Integer>builder()
                    .put("a", "x", 1)
                    .put("b", "y", 2)
                    .buildOrThrow(),
            table -> all(table, table.column("y"))),
        kind(
            "identity keys in an ImmutableSet",
            () -> ImmutableSet.copyOf(List.of(new Key(), new Key(), new Key())),
            set -> set.containsAll(new ArrayList<>(set))),
        kind(
            "an adder shared with an ImmutableMap",
            () -> {
              LongAdder adder = new LongAdder();
              return List.of(adder, ImmutableMap.of("a", adder));
            },
            pair -> ((Map<?, ?>) pair.get(1)).get("a") == pair.get(0)),
        multimap("ArrayListMultimap", ArrayListMultimap::create),
        multimap("HashMultimap", HashMultimap::create),
        multimap("LinkedHashMultimap", LinkedHashMultimap::create),
        multimap("LinkedListMultimap", LinkedListMultimap::create),
        multimap("TreeMultimap", TreeMultimap::<String, Integer>create),
        multimap(
            "built multimap",
            () -> MultimapBuilder.treeKeys().arrayListValues().<String, Integer>build()),
        multimap(
            "synchronized multimap", () -> Multimaps.synchronizedMultimap(HashMultimap.create())),
        kind(
                "HashBiMap",
                () -> HashBiMap.create(Map.of("b", 1)),
                map -> all(map.inverse(), outcome(() -> map.put("c", 1))))
            .changedBy(map -> map.inverse().put(2, "z")),
        kind("HashMultiset", () -> HashMultiset.create(List.of("b", "b")))
            .changedBy(set -> set.add("b")),
        kind("TreeMultiset", () -> TreeMultiset.create(List.of("b", "a", "b")))
            .changedBy(set -> set.add("b")),
        kind(
                "HashBasedTable",
                () -> HashBasedTable.create(ImmutableTable.of("a", "x", 1)),
                table -> all(table.toString(), table.put("b", "x", 2), table.column("x")))
            .changedBy(table -> table.put("a", "y", 5)),
        kind(
                "TreeBasedTable",
                () -> {
                  Table<String, String, Integer> table = TreeBasedTable.create();
                  table.put("a", "x", 1);
                  return table;
                })
            .changedBy(table -> table.put("a", "b", 5)),
        equal("Range", () -> Range.closedOpen(1, 5)),
        singleton("Range.all", Range.all()));
  }

  private static <M extends ObjectMap<String, Integer>> Kind<M> gdxMap(
      String name, Supplier<M> empty) {
    return kind(
            name,
            () -> {
              M map = empty.get();
              map.put("b", 1);
              map.put("a", 2);
              // It keeps its iterators.
              map.forEach(entry -> {});
              return map;
            },
            map -> all(map.get("a"), map.keys().toArray(), map.toString()))
        .changedBy(map -> map.put("c", 3));
  }

  static List<Kind<?>> others() {
    return List.of(
        kind("gdx Array", () -> Array.with("a", "b")).changedBy(array -> array.set(0, "z")),
        kind("gdx IntArray", () -> IntArray.with(1, 2)).changedBy(array -> array.incr(0, 5)),
        gdxMap("gdx ObjectMap", ObjectMap::new),
        gdxMap("gdx OrderedMap", OrderedMap::new),
        kind("gdx Queue", Queue<String>::new).changedBy(queue -> queue.addFirst("a")),
        kind(
                "gdx SortedIntList",
                () -> {
                  SortedIntList<String> list = new SortedIntList<>();
                  list.insert(1, "a");
                  list.insert(2, "b");
                  return list;
                },
                list -> all(list.size(), list.get(2), list.get(3)))
            .changedBy(list -> list.insert(3, "c")),
        kind("gdx JsonValue", () -> new JsonReader().parse("{a: [1, 2.5, null], b: {c: d}}"))
            .changedBy(json -> json.get("b").addChild("e", new JsonValue(true))),
        equal("Kotlin Pair", () -> new Pair<>("a", 1)),
        singleton("Kotlin Unit", Unit.INSTANCE),
        singleton("Kotlin emptyList", CollectionsKt.emptyList()),
        kind("Externalizable", External::new, external -> external.name)
            .changedBy(external -> external.name = "set"),
        kind("readObject", Indexed::new, indexed -> indexed.index)
            .changedBy(
                indexed -> {
                  indexed.words.add("c");
                  indexed.index.add("c");
                }),
        kind(
            "a date shared with an entry",
            () -> {
              Date date = Date.from(Instant.EPOCH);
              return List.of(date, new AbstractMap.SimpleEntry<>("a", date));
            },
            pair -> ((Map.Entry<?, ?>) pair.get(1)).getValue() == pair.get(0)),
        singleton("readResolve", Interned.ONE),
        singleton("record with readResolve", Level.GROUND),
        kind("readResolve that keeps it", () -> new Interned(2), interned -> interned.number));
  }
}
