package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.persistence.Persistence;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The keys of lazy collections, when their classes change. */
class LazyKeysTest extends CompilingTestBase {
  private static final String CLASS =
      "static class K { int n; K(int n) { this.n = n; } public boolean equals(Object o) { return o"
          + " instanceof K k && k.n == n; } public int hashCode() { return %s; } }";

  /** Runs statements in the root, and stores the changes. */
  private Object run(String members, String statements, String... mapping) throws Exception {
    String source =
        "import dev.heapstone.persistence.collections.*; public class Root implements"
            + " java.util.function.Supplier<Object> {"
            + members
            + " public Object get() { "
            + statements
            + " } }";
    Path rules = Files.write(temporary.resolve("mapping.csv"), List.of(mapping));
    try (URLClassLoader loader = loaderOf(compileRoot(source));
        var storage =
            EmbeddedStorage.Foundation(folder())
                .setRefactoringMappingProvider(Persistence.RefactoringMapping(rules))
                .start(loader.loadClass("Root").getConstructor().newInstance())) {
      Object result = storage.<Supplier<?>>root().get();
      storage.storeChanges();
      return result;
    }
  }

  static Stream<Arguments> changes() {
    return Stream.of(
        arguments(CLASS.formatted("n"), "new K(i)", CLASS.formatted("-31 * n"), "new K(i)"),
        arguments(CLASS.formatted("n"), "new K(i)", CLASS.formatted("n == 17 ? 0 : n"), "new K(i)"),
        arguments(
            CLASS.formatted("n"),
            "List.of(new K(i))",
            CLASS.formatted("n / 3"),
            "List.of(new K(i))"),
        arguments(CLASS.formatted("n + 1"), "new K(i)", "record K(int n) {}", "new K(i)"),
        arguments("record K(int n) {}", "new K(i)", "record K(int n, int m) {}", "new K(i, 0)"),
        arguments(
            "record K(int n, int m) {}", "new K(i, 1)", "record K(int m, int n) {}", "new K(1, i)"),
        arguments("record K(int n) {}", "new K(i - 100)", "record K(long n) {}", "new K(i - 100)"),
        arguments(
            "record K(String s) {}",
            "new K(\"a\" + i)",
            "record K(String s) { K { s = s.toUpperCase(); } }",
            "new K(\"A\" + i)"));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void keysWithAnotherHashAreFoundAndNotAddedTwice(
      String old, String oldKey, String current, String key) throws Exception {
    String set = " Set<Object> keys = new LazyHashSet<>(4);";
    run(old + set, "for (int i = 0; i < 50; i++) keys.add(" + oldKey + "); return 0;");

    assertThat(
            run(
                current + set,
                "int added = 0; for (int i = 0; i < 60; i++) added += keys.add("
                    + key
                    + ") ? 1 : 0; return added;"))
        .isEqualTo(10);
    assertThat(
            run(
                current + set,
                "int gone = 0; for (int i = 0; i < 70; i++) gone += keys.remove("
                    + key
                    + ") ? 1 : 0; return gone + \" \" + keys;"))
        .isEqualTo("60 []");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void identityKeysAreFoundWhenTheirClassGainsOrLosesReadResolve(boolean gains) throws Exception {
    String members =
        "static class K implements java.io.Serializable { %s } List<K> all = new ArrayList<>();"
            + " Set<K> keys = new LazyHashSet<>(4);";
    String resolve = "Object readResolve() { return this; }";
    run(
        members.formatted(gains ? "" : resolve),
        "for (int i = 0; i < 50; i++) all.add(new K()); return keys.addAll(all);");

    assertThat(
            run(
                members.formatted(gains ? resolve : ""),
                "return keys.addAll(all) + \" \" + keys.size();"))
        .isEqualTo("false 50");
  }

  @Test
  void reorderedConstantsInSortedKeysAreNoticedInAnySegment() throws Exception {
    String members =
        "enum E { %s } record K(E e, int n) implements Comparable<K> { public int compareTo(K k) {"
            + " return e == k.e ? n - k.n : e.compareTo(k.e); } } Map<K, Integer> map = new"
            + " LazyTreeMap<>(10);";
    run(
        members.formatted("A, B"),
        "for (int i = 0; i < 27; i++) map.put(new K(i < 25 ? E.A : E.B, i), i); return 0;");

    assertThat(run(members.formatted("A, B, C"), "return map.put(new K(E.B, 26), 0);"))
        .isEqualTo(26);
    assertThatThrownBy(() -> run(members.formatted("B, A"), "return map.get(new K(E.B, 26));"))
        .hasMessageContaining("no longer in order");
  }

  private static final String COUNTED =
      "static int keys, values; record V(int n) { V { values++; } } record K(int n) implements"
          + " Comparable<K> { K { keys++; } public int compareTo(K k) { return %s; } } Map<K, V>"
          + " map = new %s<>(10);";

  @ParameterizedTest
  @CsvSource({
    "LazyTreeMap, 'n - k.n', false",
    "LazyHashMap, 'n - k.n', false",
    "LazyTreeMap, 'Integer.compare(n, k.n)', true",
    "LazyHashMap, 'Integer.compare(n, k.n)', true"
  })
  void onlyOtherCodeHasAllKeysReadAndNoValueWithThem(String map, String order, boolean readsAll)
      throws Exception {
    run(
        COUNTED.formatted("n - k.n", map),
        "for (int i = 0; i < 500; i++) map.put(new K(i), new V(i)); return 0;");
    assertThat(
            run(
                "\n// A comment\n" + COUNTED.formatted(order, map),
                "map.get(new K(-1)); return (keys >= 500) + \" \" + values;"))
        .isEqualTo(readsAll + " 10");
  }

  @Test
  void aRenamedConstantIsFound() throws Exception {
    String map = " Map<Object, Integer> map = new LazyHashMap<>(1);";
    run("enum E { A, B, C }" + map, "for (E e : E.values()) map.put(e, e.ordinal()); return 0;");

    assertThat(
            run(
                "enum E { Z, B, C }" + map,
                "return map.put(E.Z, 9) + \" \" + map.size();",
                "Root$E#A;Root$E#Z"))
        .isEqualTo("0 3");
  }

  @Test
  void aDeletedValueIsNullAndADeletedKeyIsAnError() throws Exception {
    String maps = " Map<Object, Object> values = new LazyHashMap<>(), keys = new LazyHashMap<>();";
    run(
        "static class Old {}" + maps,
        "values.put(1, new Old()); keys.put(new Old(), 1); return 0;");

    assertThat(run(maps, "return values.toString();", "Root$Old;")).isEqualTo("{1=null}");
    assertThatThrownBy(() -> run(maps, "return keys.toString();", "Root$Old;"))
        .hasMessageContaining("a key in this lazy collection is deleted");
  }

  @Test
  void aChangedOrderIsAnErrorAndLosesNothing() throws Exception {
    String map =
        "record K(int n) implements Comparable<K> { public int compareTo(K k) { return %s; } }"
            + " Map<K, Integer> map = new LazyTreeMap<>(4);";
    run(map.formatted("n - k.n"), "for (int i = 0; i < 50; i++) map.put(new K(i), i); return 0;");

    assertThatThrownBy(() -> run(map.formatted("k.n - n"), "return map.get(new K(7));"))
        .hasMessageContaining("no longer in order");
    assertThat(run(map.formatted("k.n - n"), "return new TreeMap<>(new HashMap<>(map)).size();"))
        .isEqualTo(50);
  }
}
