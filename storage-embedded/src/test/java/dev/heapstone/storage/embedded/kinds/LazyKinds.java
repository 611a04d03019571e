package dev.heapstone.storage.embedded.kinds;

import static dev.heapstone.storage.embedded.kinds.Kind.all;
import static dev.heapstone.storage.embedded.kinds.Kind.kind;

import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The lazy collections, with keys whose {@code hashCode} differs from one JVM to the next. */
final class LazyKinds {
  record Slot(DayOfWeek day, int hour) {}

  static final class Token {}

  /** Its hash includes that of an enum constant. */
  static final class Shift {
    final DayOfWeek day;

    Shift(DayOfWeek day) {
      this.day = day;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Shift shift && day == shift.day;
    }

    @Override
    public int hashCode() {
      return day.hashCode();
    }
  }

  private LazyKinds() {}

  static List<Kind<?>> kinds() {
    return List.of(
        kind(
                "LazyArrayList",
                () ->
                    filled(new LazyArrayList<Object>(2), Stream.of("a", "b", null, 4, List.of(5))))
            .changedBy(list -> list.add(1, "c")),
        kind("LazyHashMap", () -> filled(new LazyHashMap<>(2))).changedBy(map -> map.remove("c")),
        kind(
                "LazyTreeMap",
                () ->
                    filled(
                        new LazyTreeMap<>(
                            Comparator.<String>reverseOrder(), 2, LazySegmentUnloader.Never())))
            .changedBy(map -> map.put("bb", 9)),
        set("enums", day -> day),
        set("records", day -> new Slot(day, 9)),
        set("lists of enums", List::of),
        set("own hashes", Shift::new),
        kind(
            "LazyHashSet of identities",
            LazyKinds::tokens,
            both ->
                all(
                    both.get(1).containsAll(both.get(0)),
                    both.get(1).addAll(both.get(0)),
                    both.get(1).size(),
                    both.get(1).contains(new Token()))));
  }

  private static Kind<?> set(String name, Function<DayOfWeek, Object> key) {
    List<Object> keys = Stream.of(DayOfWeek.values()).map(key).toList();
    return kind(
            "LazyHashSet of " + name,
            () -> filled(new LazyHashSet<>(2), keys.stream().skip(1)),
            set -> all(keys.stream().map(set::contains).toList(), set.addAll(keys), set.size()))
        .changedBy(set -> set.remove(keys.get(3)));
  }

  private static List<Collection<Object>> tokens() {
    List<Object> tokens = filled(new ArrayList<>(), Stream.generate(Token::new).limit(9));
    return List.of(tokens, filled(new LazyHashSet<>(2), tokens.stream()));
  }

  private static <C extends Collection<Object>> C filled(C collection, Stream<?> elements) {
    elements.forEach(collection::add);
    return collection;
  }

  private static Map<String, Object> filled(Map<String, Object> map) {
    List.of("a", "b", "c", "d", "e").forEach(key -> map.put(key, key.equals("d") ? null : 1));
    return map;
  }
}
