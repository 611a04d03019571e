package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.persistence.Persistence;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceLegacyTypeMapping;
import dev.heapstone.persistence.PersistenceRefactoringMappingProvider;
import dev.heapstone.persistence.Storer;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each case is the old body of a root class, and the new one with an expression to show. */
class ClassChangesTest extends CompilingTestBase {
  private Consumer<EmbeddedStorageConnectionFoundation> setUp = connection -> {};

  private void store(String body) throws Exception {
    load(body, "0", false);
  }

  private String load(String body, String shown) throws Exception {
    return load(body, shown, false);
  }

  private String load(String body, String shown, boolean storesAgain) throws Exception {
    String source =
        "public class Root {"
            + body
            + " public String toString() { return \"\" + "
            + shown
            + "; } }";
    try (URLClassLoader loader = loaderOf(compileRoot(source));
        var storage =
            EmbeddedStorage.Foundation(folder())
                .onConnectionFoundation(setUp)
                .start(loader.loadClass("Root").getConstructor().newInstance())) {
      assertThat(storage.unstoredChanges()).isEmpty();
      if (storesAgain) {
        Storer storer = storage.createEagerStorer();
        storer.store(storage.root());
        storer.commit();
      }
      return storage.root().toString();
    }
  }

  private void map(String lines) throws IOException {
    Path file = Files.writeString(temporary.resolve("mapping.csv"), lines.replace(' ', '\n'));
    map(Persistence.RefactoringMapping(file));
  }

  private void map(PersistenceRefactoringMappingProvider mapping) {
    setUp = connection -> connection.setRefactoringMappingProvider(mapping);
  }

  static Stream<Arguments> changes() {
    return Stream.of(
        arguments(
            "added, dropped, reordered",
            "int a = 1; String b = \"x\"; double c = 2;",
            "",
            "double c; float d = 5; Object e; int a;",
            "List.of(a, c, d) + e",
            "[1, 2.0, 0.0]null"),
        arguments("no guess", "String name = \"x\";", "", "String title;", "title", "null"),
        arguments(
            "moved up and down",
            "static class A { int x = 1; } static class B extends A { int y = 2; } B b = new B();",
            "",
            "static class A { int y; } static class B extends A { int x; } B b;",
            "b.x + b.y",
            "12"),
        arguments(
            "hidden fields",
            "static class A { int x = 1; } static class B extends A { int x = 2; } B b = new B();",
            "",
            "static class A { long x; } static class B extends A { int z; int x; } B b;",
            "((A) b).x + b.x",
            "12"),
        arguments(
            "widened",
            "byte a = -1; int b = 7; float c = 0.5f; char d = 'A'; int e = 3;",
            "",
            "int a; long b; double c; int d; double e;",
            "List.of(a, b, c, d, e)",
            "[-1, 7, 0.5, 65, 3.0]"),
        arguments("narrowed where it fits", "long a = 7;", "", "int a;", "a", "7"),
        arguments(
            "boxed and unboxed",
            "int a = 1; Long b = 2L; Integer c = null; boolean d = true; int e = 4;",
            "",
            "Long a; long b; Long c; Boolean d; Object e;",
            "Arrays.asList(a, b, c, d, e)",
            "[1, 2, null, true, 4]"),
        arguments(
            "class to record",
            "static class P { int x = 1; String y = \"a\"; } P p = new P();",
            "",
            "record P(String y, long x, int z) {} P p;",
            "p",
            "P[y=a, x=1, z=0]"),
        arguments(
            "record to class",
            "record P(int x, List<String> y) {} P p = new P(1, List.of(\"a\"));",
            "",
            "static class P { List<String> y; int x; } P p;",
            "p.y + p.x",
            "[a]1"),
        arguments(
            "to Lazy",
            "List<String> a = new ArrayList<>(List.of(\"x\")); String b = \"y\"; String c; int d ="
                + " 1;",
            "",
            "Lazy<List<String>> a; Lazy<String> b; Lazy<String> c; Lazy<Integer> d;",
            "a.get() + b.get() + c.get() + d.get()",
            "[x]ynull1"),
        arguments(
            "from Lazy",
            "Lazy<List<String>> a = Lazy.Reference(List.of(\"x\")); Lazy<String> b ="
                + " Lazy.Reference(null); Lazy<Integer> c = Lazy.Reference(3); Lazy<String> d;",
            "",
            "List<String> a; String b; long c; String d;",
            "a + b + c + d",
            "[x]null3null"),
        arguments(
            "from Lazy to a type variable",
            "static class B<T> { Lazy<T> v; } B<String> b = new B<>(); { b.v ="
                + " Lazy.Reference(\"x\"); }",
            "",
            "static class B<T> { T v; } B<String> b;",
            "b.v",
            "x"),
        arguments(
            "constants added and reordered",
            "enum E { S, M } E e = E.M; Set<E> all = EnumSet.allOf(E.class);",
            "",
            "enum E { M, L, S } E e; Set<E> all;",
            "e + all",
            "M[M, S]"),
        arguments(
            "an unused constant removed",
            "enum E { S, M } E e = E.M;",
            "",
            "enum E { M } E e;",
            "e",
            "M"),
        arguments(
            "a deleted class in a dropped field",
            "static class Gone {} List<Gone> gone = List.of(new Gone()); int a = 1;",
            "",
            "int a;",
            "a",
            "1"),
        arguments(
            "a field in a collection subclass",
            "static class L extends ArrayList<String> { int a = 1; { add(\"x\"); } } L l = new"
                + " L();",
            "",
            "static class L extends ArrayList<String> { String b; long a; } L l;",
            "l + l.a",
            "[x]1"),
        arguments(
            "a field in an exception",
            "static class X extends Exception { int a = 1; } X x = new X();",
            "",
            "static class X extends Exception { int a; int b; } X x;",
            "x.a + x.b",
            "10"),
        arguments(
            "field renamed",
            "String name = \"x\";",
            "Root#name;Root#title",
            "String title;",
            "title",
            "x"),
        arguments(
            "field renamed twice",
            "int a = 1;",
            "Root#a;Root#b Root#b;Root#c",
            "long c;",
            "c",
            "1"),
        arguments("field replaced", "String a = \"x\";", "Root#a; ;Root#a", "int a;", "a", "0"),
        arguments(
            "class renamed",
            "record A(int x) {} A a = new A(1); A[][] all = {{a}}; Class<?> type = A.class;",
            "Root$A;Root$B",
            "record B(int x) {} B a; B[][] all; Class<?> type;",
            "a + (all[0][0] == a) + type",
            "B[x=1]trueclass Root$B"),
        arguments(
            "class and field renamed",
            "record A(int x) {} Object a = new A(1);",
            "Root$A;Root$B Root$A#x;Root$B#y",
            "record B(int y) {} Object a;",
            "a",
            "B[y=1]"),
        arguments(
            "exception renamed",
            "static class X extends Exception { int a = 1; } Object x = new X();",
            "Root$X;Root$Y",
            "static class Y extends Exception { int a; } Y x;",
            "x.a",
            "1"),
        arguments(
            "enum and constant renamed",
            "enum E { S } E e = E.S; Map<E, E> map = new EnumMap<>(Map.of(e, e));",
            "Root$E;Root$F Root$E#S;Root$F#SMALL",
            "enum F { SMALL } F e; Map<F, F> map;",
            "e + map",
            "SMALL{SMALL=SMALL}"),
        arguments(
            "a renamed constant's name taken by the next",
            "enum E { A, B } E a = E.A; E b = E.B;",
            "Root$E#A;Root$E#B Root$E#B;Root$E#C",
            "enum E { B, C } E a; E b;",
            "a + b",
            "BC"),
        arguments(
            "a renamed constant's name used again",
            "enum E { A } E a = E.A;",
            "Root$E#A;Root$E#B",
            "enum E { A, B } E a;",
            "a",
            "B"),
        arguments(
            "stored after a constant's name was used again",
            "enum E { A, C } E a = E.A;",
            "Root$E#A;Root$E#B Root$E#B;Root$E#C",
            "enum E { A, C, D } E a;",
            "a",
            "A"),
        arguments(
            "stored after a field's name was used again",
            "int a = 1; int c = 2;",
            "Root#a;Root#b Root#b;Root#c",
            "int a; int c; int d;",
            "a + c",
            "12"),
        arguments(
            "constant deleted",
            "enum E { S, M } E e = E.S; Set<E> all = EnumSet.allOf(E.class);",
            "Root$E#S;",
            "enum E { M } E e; Set<E> all;",
            "e + all",
            "null[M]"),
        arguments(
            "class deleted",
            "static class G {} Object a = new G(); List<Object> b = new ArrayList<>(List.of(a, 1));"
                + " Map<Integer, Object> c = Map.of(1, a); Lazy<Object> d = Lazy.Reference(a);"
                + " Object[] e = {a};",
            "Root$G;",
            "Object a; List<Object> b; Map<Integer, Object> c; Lazy<Object> d; Object[] e;",
            "a + b + c + d.get() + e[0]",
            "null[1]{}nullnull"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("changes")
  void loadsTheOldDataAndStoresItAnew(
      String name, String old, String rules, String current, String shown, String expected)
      throws Exception {
    store(old);
    long size = logSize();
    map(rules);

    assertThat(load(current, shown)).isEqualTo(expected);
    assertThat(logSize()).isEqualTo(size);
    load(current, shown, true);
    assertThat(load(current, shown)).isEqualTo(expected);
  }

  static Stream<Arguments> losses() {
    return Stream.of(
        arguments(
            "long a = 1L << 40;",
            "int a;",
            "Root#a now has the type int, which cannot hold the Long 1099511627776"),
        arguments("long a = (1L << 53) + 1;", "double a;", "Root#a now has the type double"),
        arguments("double a = 0.1;", "float a;", "Root#a now has the type float"),
        arguments(
            "Integer a = null;", "int a;", "Root#a now has the type int, which cannot hold null"),
        arguments(
            "String a = \"1\";",
            "int a;",
            "Root#a now has the type int, which cannot hold the String"),
        arguments(
            "int a = 1;",
            "String a;",
            "Root#a now has the type java.lang.String, which cannot hold the java.lang.Integer"),
        arguments(
            "List<String> a = new ArrayList<>();",
            "Set<String> a;",
            "Root#a now has the type java.util.Set"),
        arguments("int[] a = {1};", "long[] a;", "Root#a now has the type long[]"),
        arguments(
            "record P(String x) {} P p = new P(\"a\");",
            "record P(Date x) {} P p;",
            "Root$P#x now has the type java.util.Date"),
        arguments(
            "enum E { S, M } E e = E.M;", "enum E { S } E e;", "Root$E has no constant M any more"),
        arguments(
            "static class G {} Object a = new G();", "Object a;", "the class Root$G is not found"),
        arguments(
            "static class G {} Object a = new G[0][];",
            "Object a;",
            "the class Root$G is not found"),
        arguments(
            "static class L extends ArrayList<String> {} L a = new L();",
            "static class L {} L a;",
            "Add a converter"));
  }

  @ParameterizedTest(name = "{0} to {1}")
  @MethodSource("losses")
  void aLossIsAnErrorThatChangesNothing(String old, String current, String message)
      throws Exception {
    store(old);
    Map<Path, String> files = files();

    assertThatThrownBy(() -> load(current, "0"))
        .isInstanceOf(PersistenceException.class)
        .hasMessageContaining(message);
    assertThat(files()).isEqualTo(files);
  }

  private Map<Path, String> files() throws IOException {
    Map<Path, String> files = new HashMap<>();
    try (Stream<Path> all = Files.walk(folder())) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(file, HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return files;
  }

  @Test
  void aFieldThatHasBecomeLazyIsNotLoaded() throws Exception {
    store("List<String> a = new ArrayList<>();");
    assertThat(load("Lazy<List<String>> a;", "a.isLoaded() + a.get()")).isEqualTo("false[]");
  }

  @Test
  void aClassThatOnlyGarbageUsesMayBeDeleted() throws Exception {
    store("static class G {} Object a = new G();");
    load("static class G {} Object b;", "0", true);
    setUp = connection -> connection.setLegacyTypeMappingResultor(mapping -> true);
    assertThat(load("Object b;", "b")).isEqualTo("null");
  }

  @Test
  @SuppressWarnings("UnnecessaryStringBuilder") // it is the new type
  void aConverterBuildsTheNewInstance() throws Exception {
    store(
        "record Money(long cents, String currency) {} Object price = new Money(150, \"EUR\");"
            + " List<Object> all = List.of(price);");
    map(
        Persistence.RefactoringMapping()
            .convert(
                "Root$Money",
                old ->
                    new StringBuilder(
                        BigDecimal.valueOf(old.<Long>get("cents"), 2)
                            + " "
                            + old.get("currency"))));

    assertThat(
            load("StringBuilder price; List<Object> all;", "price + (all.get(0) == price)", true))
        .isEqualTo("1.50 EURtrue");
    map("");
    assertThat(load("StringBuilder price; List<Object> all;", "price")).isEqualTo("1.50 EUR");
  }

  @Test
  void anEnumsConverterLeavesTheCurrentVersionAlone() throws Exception {
    store("enum E { LOW, MID } E e = E.LOW;");
    map(Persistence.RefactoringMapping().convert("Root$E", old -> "was " + old.get("value")));
    assertThat(load("enum E { MID, HIGH } Object e;", "e")).isEqualTo("was LOW");
    assertThat(load("enum E { LOW, MID } Object e;", "e")).isEqualTo("LOW");
  }

  @Test
  void aConverterTellsAnEnumsVersionsByTheirConstants() throws Exception {
    store("enum E { LOW, MID } Object e = E.MID;");
    map(
        Persistence.RefactoringMapping()
            .convert("Root$E", version -> version.containsKey("NONE"), old -> "another version")
            .convert("Root$E", version -> version.containsKey("LOW"), old -> "this version"));
    assertThat(load("enum E { MID } Object e;", "e")).isEqualTo("this version");
  }

  @Test
  void aConstantBehindALazyIsConvertedOnce() throws Exception {
    store("enum E { A } Lazy<Object> e = Lazy.Reference(E.A);");
    map(Persistence.RefactoringMapping().convert("Root$E", old -> old.get("value") + "!"));
    assertThat(load("Lazy<Object> e;", "e.get()")).isEqualTo("A!");
  }

  @Test
  void aConverterCanReturnTheListThatItIsGiven() throws Exception {
    store("static class L extends ArrayList<String> { { add(\"a\"); } } Object l = new L();");
    map(Persistence.RefactoringMapping().convert("Root$L", old -> old.get("element")));
    assertThat(load("List<String> l;", "l.add(\"b\") + l")).isEqualTo("true[a, b]");
  }

  @Test
  void aConverterMustNotCopyACollectionThatLeadsBackToIt() throws Exception {
    store(
        "static class N { N parent; List<N> children = new ArrayList<>(); } N top = new N();"
            + " { N child = new N(); child.parent = top; top.children.add(child); }");
    String current = "Object[] top;";
    String shown = "(((List<Object[]>) top[1]).get(0)[0] == top)";

    map(
        Persistence.RefactoringMapping()
            .convert(
                "Root$N",
                old -> new Object[] {old.get("parent"), new ArrayList<>(old.get("children"))}));
    assertThatThrownBy(() -> load(current, shown)).hasMessageContaining("copies a collection");

    map(
        Persistence.RefactoringMapping()
            .convert("Root$N", old -> new Object[] {old.get("parent"), old.get("children")}));
    assertThat(load(current, shown)).isEqualTo("true");
  }

  static Stream<Arguments> stillNeeded() {
    return Stream.of(
        arguments("enum G { A } Object a = EnumSet.of(G.A);", "Root$G is deleted by a rule"),
        arguments(
            "static class G implements Comparator<String> { public int compare(String a, String b)"
                + " { return b.compareTo(a); } } Object a = new TreeSet<>(new G());",
            "its comparator is of a deleted class"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("stillNeeded")
  void aDeletedClassThatACollectionIsMadeWithIsAnError(String old, String message)
      throws Exception {
    store(old);
    map("Root$G;");
    assertThatThrownBy(() -> load("Object a;", "a")).hasMessageContaining(message);
  }

  @Test
  void theResultorSeesEachMappingAndCanVetoIt() throws Exception {
    store("int a = 1; int b = 2;");
    List<PersistenceLegacyTypeMapping> seen = new ArrayList<>();
    setUp =
        connection ->
            connection.setLegacyTypeMappingResultor(
                mapping -> seen.add(mapping) && mapping.droppedFields().isEmpty());

    assertThatThrownBy(() -> load("int a; int c;", "0", true))
        .hasMessageContaining("The resultor has refused");
    assertThat(seen)
        .containsExactly(
            new PersistenceLegacyTypeMapping(
                "Root", "Root", Map.of("a", "a"), List.of("b"), List.of("c")));
    assertThat(load("int b; int a;", "a + b")).isEqualTo("12");
  }

  @Test
  void aDroppedFieldIsLoggedOnceWithTheLineForItsRename() throws Exception {
    store("record P(String name) {} List<P> all = List.of(new P(\"a\"), new P(\"b\"));");
    Path classes = compileRoot("public class Root { record P(String fullName) {} List<P> all; }");

    assertThat(Jvm.run(Jvm.current(), List.of(), Start.class, classes, folder()).lines())
        .singleElement()
        .asString()
        .contains("WARN", "Root$P#name is gone", "\"Root$P#name;Root$P#fullName\"");
  }

  static final class Start {
    public static void main(String[] args) throws IOException {
      Thread.currentThread().setContextClassLoader(loaderOf(Path.of(args[0])));
      EmbeddedStorage.start(Path.of(args[1])).shutdown();
    }
  }
}
