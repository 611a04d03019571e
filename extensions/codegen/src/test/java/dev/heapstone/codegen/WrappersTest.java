package dev.heapstone.codegen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.heapstone.persistence.Persister;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WrappersTest {
  private static final String EMPTY = "class Empty {}";

  @TempDir Path folder;

  @Test
  void everyKindOfMethodIsForwarded() throws Exception {
    Javac javac =
        new Javac(folder)
            .compile(
                """
                public interface Source<T> {
                  Object get() throws Exception;
                  <U extends T> U pick(T other, U first);
                  default String kind() { return "default"; }
                }\
                """,
                """
                public interface Reading {
                  CharSequence get() throws IOException, InterruptedException;
                }\
                """,
                """
                public class Outer {
                  @GenerateWrapper
                  public interface Shop<U extends Number & Comparable<U>> extends Source<U>, Reading {
                    String add(int number);
                    String add(long number);
                    String add(Object thing);
                    String add(String first, Object... rest);
                    <X extends Throwable> void fail(Supplier<? extends X> fault) throws X;
                    static int ignored() { return 0; }
                    private int hidden() { return 0; }
                    @Override String toString();
                  }
                }\
                """,
                """
                public class Main {
                  static class Real implements Outer.Shop<Integer> {
                    public String get() throws IOException { throw new IOException("checked"); }
                    public <V extends Integer> V pick(Integer other, V first) { return first; }
                    public String kind() { return "overridden"; }
                    public String add(int number) { return "int"; }
                    public String add(long number) { return "long"; }
                    public String add(Object thing) { return "object"; }
                    public String add(String first, Object... rest) { return first + rest.length; }
                    public <X extends Throwable> void fail(Supplier<? extends X> fault) throws X { throw fault.get(); }
                  }
                  static class Loud extends Wrapper.Abstract<Outer.Shop<Integer>> implements p._wrapper.WrapperOuterShop<Integer> {
                    Loud() { super(new Real()); }
                    public String add(int number) { return wrapped().add(number) + "!"; }
                  }
                  public static Object run() throws InterruptedException {
                    Loud shop = new Loud();
                    List<Object> seen = new ArrayList<>(List.of(
                        shop.add(1), shop.add(1L), shop.add(new Object()), shop.add("v", 1, 2), shop.pick(1, 2), shop.kind()));
                    try { seen.add(shop.get().length()); } catch (IOException e) { seen.add(e.getMessage()); }
                    try { shop.fail(() -> new EOFException("generic")); } catch (EOFException e) { seen.add(e.getMessage()); }
                    return seen;
                  }
                }\
                """);
    assertThat(javac.run())
        .isEqualTo(List.of("int!", "long", "object", "v2", 2, "overridden", "checked", "generic"));
  }

  @Test
  void ofTwoGenericMethodsTheOneWithoutAWildcardIsForwarded() throws IOException {
    Javac javac =
        new Javac(folder)
            .compile(
                "public interface Wide { <T> List<? extends T> f(T t); }",
                "public interface Narrow { <T> List<T> f(T t); }",
                "@GenerateWrapper public interface A extends Wide, Narrow {}",
                "@GenerateWrapper public interface B extends Narrow, Wide {}");
    assertThat(
            List.of(javac.generated("p._wrapper.WrapperA"), javac.generated("p._wrapper.WrapperB")))
        .allMatch(source -> source.contains("<T> List<T> f("));
  }

  @Test
  void aWrapperIsPlainToRead() throws IOException {
    Javac javac =
        new Javac(folder, "-Xlint:-processing")
            .compile(
                """
                @GenerateWrapper public interface Finder<T extends Comparable<T>> {
                  @org.jspecify.annotations.Nullable T find(List<? super T> among, int... places) throws IOException;
                }\
                """);
    assertThat(javac.generated("p._wrapper.WrapperFinder"))
        .isEqualTo(
            """
            // Generated by Heapstone from p.Finder. Do not edit.
            package p._wrapper;

            import dev.heapstone.base.wrapping.Wrapper;
            import java.io.IOException;
            import java.util.List;
            import org.jspecify.annotations.Nullable;
            import p.Finder;

            /**
             * Forwards each method of {@link Finder} to {@link #wrapped()}.
             */
            public interface WrapperFinder<T extends Comparable<T>> extends Wrapper<Finder<T>>, Finder<T> {
              @Override
              default @Nullable T find(List<? super T> among, int... places) throws IOException {
                return wrapped().find(among, places);
              }
            }
            """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-Awrapper.types=java.util.Map.Entry,dev.heapstone.persistence.Persister",
        "-Amicrostream.wrapper.types= java.util.Map$Entry ;\n"
            + " dev.heapstone.persistence.Persister,,java.util.Map.Entry,"
      })
  void anOptionNamesInterfacesThoughNoSourceHasAnAnnotation(String option) throws Exception {
    try (URLClassLoader loader = new Javac(folder, option).compile(EMPTY).loader()) {
      assertThat(loader.loadClass("_wrapper.java.util.WrapperMapEntry"))
          .isAssignableTo(Map.Entry.class);
      assertThat(loader.loadClass("dev.heapstone.persistence._wrapper.WrapperPersister"))
          .isAssignableTo(Persister.class);
    }
  }

  @Test
  void anInterfaceThatIsAskedForThriceGetsOneWrapperAndEntitiesAreStillMade() throws IOException {
    Javac javac =
        new Javac(folder, "-Awrapper.types=p.Item")
            .compile(
                "@GenerateWrapper @GenerateWrapperFor(\"p.Item\") public interface Item extends"
                    + " Entity { int price(); }");
    assertThat(javac.generated("p._wrapper.WrapperItem")).contains("return wrapped().price();");
    assertThat(javac.classes().resolve("p/_Item/ItemCreator.class")).exists();
    assertThat(javac.classes().resolve("p/_wrapper").toFile().list())
        .containsExactlyInAnyOrder("WrapperItem.java", "WrapperItem.class");
  }

  @Test
  void theTestsUseTheWrapperOfTheMainCodeWhichIsWrittenAgainAtEachBuild() throws IOException {
    String option = "-Awrapper.types=java.lang.Runnable";
    Javac main = new Javac(folder.resolve("main"), option, "-Xlint:-processing").compile(EMPTY);
    Javac tests =
        new Javac(folder.resolve("test"), option)
            .after(main)
            .compile("interface Job extends _wrapper.java.lang.WrapperRunnable {}");
    assertThat(tests.classes().resolve("_wrapper")).doesNotExist();

    Files.delete(main.classes().resolve("_wrapper/java/lang/WrapperRunnable.java"));
    assertThat(main.after(main).compile(EMPTY).generated("_wrapper.java.lang.WrapperRunnable"))
        .contains("wrapped().run();");
  }

  @Test
  void oddButLegalInterfacesCompileWithNoWarning() throws IOException {
    Javac javac =
        new Javac(folder, "-Xlint:-processing")
            .compile(
                """
                @SuppressWarnings({"rawtypes", "unchecked", "deprecation"})
                public class Odd<A> {
                  public class Inner<B> {}
                  public static class Abstract {}
                  public interface Erased { List all(List of); void io() throws IOException; <T> Object make(T t); }
                  public interface Typed { List<String> all(List<String> of); void io() throws InterruptedException; }
                  public interface Narrow { <T> T make(T t); }
                  @GenerateWrapper public interface Merged extends Typed, Erased, Narrow {}
                  @GenerateWrapper public interface Raw extends Comparable, Iterable {}
                  @GenerateWrapper public interface Names<String> {
                    interface Wrapper {}
                    interface List {}
                    interface Override {}
                    java.lang.String text(String wrapped, java.util.List<List> list, Wrapper $, Abstract größe);
                    Odd<String>.Inner<int[]>[] inner(java.util.Date a, java.sql.Date b);
                    <T extends Object & Comparable<T>> T most(T... all);
                    @Deprecated(forRemoval = true) Observer old();
                    int @org.jspecify.annotations.Nullable [] marks(Map.@org.jspecify.annotations.Nullable Entry<?, ?> entry);
                  }
                }\
                """);
    assertThat(javac.generated("p._wrapper.WrapperOddMerged"))
        .contains(
            "default List all(List of) {", "default void io() {", "default <T> T make(T t) {");
    assertThat(javac.generated("p._wrapper.WrapperOddNames"))
        .contains("int @Nullable [] marks(Map. @Nullable Entry<?, ?> entry)");
  }

  @ParameterizedTest(name = "JDK 25: {0}")
  @ValueSource(booleans = {false, true})
  void everyInterfaceOfJavaUtilCanBeWrapped(boolean newest) throws Exception {
    assertThat(wrapAll("java.util.", newest)).isGreaterThan(100);
  }

  @Tag("long")
  @ParameterizedTest(name = "JDK 25: {0}")
  @ValueSource(booleans = {false, true})
  void everyInterfaceOfJavaSeCanBeWrapped(boolean newest) throws Exception {
    assertThat(wrapAll("", newest)).isGreaterThan(900);
  }

  /** Returns how many wrappers were compiled. */
  private long wrapAll(String prefix, boolean newest) throws Exception {
    String home = newest ? System.getenv("JDK25_HOME") : System.getProperty("java.home");
    assumeTrue(home != null, "JDK25_HOME is not set");
    Javac javac = new Javac(folder);
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(home, "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "-Dprefix=" + prefix,
                WholeJdk.class.getName()));
    command.addAll(javac.arguments(EMPTY));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).isEmpty();
    assertThat(process.waitFor()).isZero();
    try (Stream<Path> files = Files.walk(javac.classes())) {
      return files.filter(file -> file.toString().endsWith(".class")).count();
    }
  }
}
