package dev.heapstone.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeclarationsTest {
  @TempDir Path folder;

  /** In each source, a slash ends the first line, so that the error belongs on the second. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          / @GenerateWrapper public class A {}                                       | Cannot wrap p.A: it is no interface
          / @GenerateWrapper public @interface A {}                                  | it is no interface
          / @GenerateWrapper interface A {}                                          | p.A is not public
          class A { / @GenerateWrapper public interface B {} }                       | Cannot wrap p.A.B: p.A is not public
          / @GenerateWrapper public sealed interface A { record B() implements A {} } | it is sealed
          @GenerateWrapper public interface A { / void take(List<B> b); } class B {} | p.B is not public
          @GenerateWrapper public interface A { / int wrapped(); }                   | its method wrapped() has the name
          import dev.heapstone.base.wrapping.*; / @GenerateWrapper public interface A {} | A is in no package
          / @GenerateWrapperFor("java.util.Lisst") class A {}                        | the type java.util.Lisst cannot be found
          / @GenerateWrapperFor("java.util.ArrayList") class A {}                    | Cannot wrap java.util.ArrayList: it is no interface
          / @GenerateWrapperFor("not a <name>") class A {}                           | the type <name> cannot be found
          public interface A { @GenerateWrapper interface BC {} interface B { / @GenerateWrapper interface C {} } } | the name p._wrapper.WrapperABC is taken
          public interface A extends Entity { / void setName(String name); }         | setName(java.lang.String) has parameters, so it is no getter. Make it a default method, or remove it: values are set through AUpdater.
          public interface A extends Entity { / void run(); }                        | run() returns nothing
          public interface A extends Entity { / <T> T any(); }                       | any() has a type parameter
          public interface A extends Entity { / int size() throws IOException; }     | size() declares java.io.IOException
          public interface A extends Entity { int age(); / int getAge(); }           | age() and getAge() would both be set by setAge
          public interface A extends Entity { / A copy(); }                          | copy() would be set by copy(p.A)
          public interface A extends Entity { / long getWait(); }                    | getWait() would be set by wait(long)
          public interface A extends Entity { / B b(); } class B {}                  | p.B is not public
          / interface A extends Entity {}                                            | Cannot generate the entity p.A: p.A is not public
          / public interface A extends Entity, Comparable<A> {}                      | compareTo(T) has parameters
          public interface A extends Entity, B {} interface B { / void reset(); }    | Cannot generate the entity p.A: reset() returns nothing
          / public sealed interface A extends Entity { non-sealed interface B extends A {} } | it is sealed
          """)
  void aWrongDeclarationIsAnErrorInItsPlace(String source, String message) throws IOException {
    assertThat(new Javac(folder).messages(source.replace('/', '\n')).lines())
        .anySatisfy(
            line -> assertThat(line).startsWith("A.java:2: error: Cannot ").contains(message));
  }

  @Test
  void aWrongNameInTheOptionIsAnError() throws IOException {
    assertThat(new Javac(folder, "-Awrapper.types=a.B").messages("class A {}"))
        .startsWith("error: Cannot wrap a.B: the type a.B cannot be found.");
  }

  @Test
  void anEntityHasAsManyPropertiesAsAConstructorCanTake() throws IOException {
    String getters =
        IntStream.range(0, 127).mapToObj(i -> "long v" + i + "();").collect(Collectors.joining());
    new Javac(folder).compile("public interface A extends Entity {" + getters + "}");
    assertThat(
            new Javac(folder)
                .messages("public interface A extends Entity {" + getters + "int more(); }"))
        .contains(
            "it has 255 properties, with long and double counting twice, and 254 are allowed");
  }

  @Test
  void noPropertyNameIsInTheWayOfTheGeneratedCode() throws Exception {
    List<String> names =
        List.of(
            "data",
            "state",
            "loggers",
            "contexts",
            "entity",
            "template",
            "value",
            "values",
            "changes",
            "action",
            "creator",
            "read",
            "with",
            "take",
            "set",
            "self",
            "copy",
            "create",
            "update",
            "apply",
            "addLayer",
            "newIdentity",
            "New",
            "clone",
            "p",
            "java",
            "dev",
            "größe",
            "a$b",
            "record",
            "yield");
    String getters =
        names.stream().map(name -> "String " + name + "();").collect(Collectors.joining());
    String setters =
        names.stream().map(name -> "." + name + "(\"" + name + "\")").collect(Collectors.joining());
    Javac javac =
        new Javac(folder)
            .compile(
                "public interface A extends Entity {" + getters + "}",
                "public class Main { public static Object run() { A a ="
                    + " p._A.ACreator.New().create(); p._A.AUpdater.New(a)"
                    + setters
                    + ".update(); return p._A.ACreator.New(a).create().toString(); } }");
    assertThat(javac.run())
        .isEqualTo(
            names.stream()
                .map(name -> name + "=" + name)
                .collect(Collectors.joining(", ", "A[", "]")));
  }

  @Test
  void oddButLegalEntitiesCompileWithNoWarning() throws IOException {
    Javac javac =
        new Javac(folder, "-Xlint:-processing")
            .compile(
                """
                @SuppressWarnings({"rawtypes", "deprecation"})
                public class Shop {
                  public interface Nothing extends Entity {}
                  public interface Order extends dev.heapstone.base.entity.Entity, Serializable {
                    interface Map {}
                    interface Entity {}
                    @Deprecated Observer old() throws IllegalStateException;
                    List raw();
                    Map map();
                    Entity other();
                    @org.jspecify.annotations.Nullable String note();
                    p._wrapper.WrapperShopTill till();
                    @Override String toString();
                    default Order twin() { return p._ShopOrder.ShopOrderCreator.New(this).create(); }
                  }
                  @GenerateWrapper public interface Till {}
                }\
                """);
    assertThat(javac.generated("p._ShopOrder.ShopOrderData"))
        .contains("private final @Nullable String note;");
    assertThat(javac.classes().resolve("p/_ShopNothing/ShopNothingUpdater.class")).exists();
  }

  @Test
  void anEntityCanExtendOneOfALibrary() throws Exception {
    Javac javac =
        new Javac(folder)
            .compile(
                "public interface Cat extends dev.heapstone.codegen.model.Animal { int lives(); }",
                """
                public class Main {
                  public static Object run() {
                    Cat cat = p._Cat.CatCreator.New().lives(9).create();
                    dev.heapstone.codegen.model._Animal.AnimalUpdater.setLegs(cat, 4);
                    return cat.toString();
                  }
                }\
                """);
    assertThat(javac.run()).isEqualTo("Cat[lives=9, species=null, legs=4, mother=null]");
  }

  @Test
  void storedEntitiesFollowTheirInterfaceThroughChanges() throws Exception {
    String main =
        """
        public class Main {
          public static Object run() {
            var context = EntityVersionContext.AutoIncrementingLong();
            var rules = dev.heapstone.persistence.Persistence.RefactoringMapping()%s;
            try (var storage = dev.heapstone.storage.embedded.EmbeddedStorage.Foundation(java.nio.file.Path.of("%s"))
                .onConnectionFoundation(f -> f.setClassLoaderProvider(dev.heapstone.persistence.ClassLoaderProvider.New(Main.class.getClassLoader())))
                .setRefactoringMappingProvider(rules).start()) {
              %s
              storage.storeRoot();
              return context.versions(storage.<Entity>root()).toString();
            }
          }
        }\
        """;
    Path data = folder.resolve("data");
    new Javac(folder.resolve("old"))
        .compile(
            "public interface Client extends Entity { String surname(); int getVisits(); }",
            main.formatted(
                "",
                data,
                "storage.setRoot(p._Client.ClientCreator.New().addLayer(context).surname(\"King\").visits(3).create());"))
        .run();
    Javac changed =
        new Javac(folder.resolve("new"))
            .compile(
                "public interface Customer extends Entity { String name(); long visits(); String"
                    + " email(); }",
                main.formatted(
                    """
                    .map("p._Client.ClientEntity", "p._Customer.CustomerEntity")
                    .map("p._Client.ClientData", "p._Customer.CustomerData")
                    .map("p._Customer.CustomerData#surname", "p._Customer.CustomerData#name")\
                    """,
                    data,
                    "p._Customer.CustomerUpdater.setEmail(storage.root(), \"k@\");"));
    assertThat(changed.run())
        .isEqualTo(
            "{0=Customer[name=King, visits=3, email=null], 1=Customer[name=King, visits=3,"
                + " email=k@]}");
  }

  @Test
  void aMissingTypeIsReportedOnceWhereverItIsNamed() throws IOException {
    assertThat(new Javac(folder).messages("public interface A extends Entity { Missing thing(); }"))
        .startsWith("A.java:1: error: cannot find symbol")
        .endsWith("1 error\n");

    Javac library =
        new Javac(folder.resolve("library"))
            .compile("public interface B { Gone thing(); }", "public class Gone {}");
    Files.delete(library.classes().resolve("p/Gone.class"));
    assertThat(new Javac(folder).after(library).messages("public interface A extends Entity, B {}"))
        .startsWith(
            "A.java:1: error: Cannot generate the entity p.A: the type p.Gone cannot be found");
  }
}
