package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.PersistenceException;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;

/** Classes that are compiled by the test, and so can differ from one start to the next. */
class OtherVersionsTest extends StorageTestBase {
  private Path compile(String... namesAndSources) throws IOException {
    Path classes = Files.createTempDirectory(temporary, "classes");
    List<String> arguments = new ArrayList<>(List.of("-d", classes.toString()));
    for (int i = 0; i < namesAndSources.length; i += 2) {
      arguments.add(
          Files.writeString(classes.resolve(namesAndSources[i] + ".java"), namesAndSources[i + 1])
              .toString());
    }
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(System.out, System.err, arguments.toArray(String[]::new)))
        .isZero();
    return classes;
  }

  /** Starts with an instance of a class with this body, and returns its text after the start. */
  private String startWith(String body) throws Exception {
    URL classes = compile("Root", "public class Root {" + body + "}").toUri().toURL();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes});
        var storage = start(loader.loadClass("Root").getConstructor().newInstance())) {
      return storage.root().toString();
    }
  }

  @Test
  void aChangedClassIsAnErrorThatShowsBothVersions() {
    assertThatCode(() -> startWith("int count = 1;")).doesNotThrowAnyException();
    assertThatThrownBy(() -> startWith("int total;"))
        .isInstanceOf(PersistenceException.class)
        .hasMessageContainingAll("[int count]", "[int total]");
  }

  @Test
  void enumConstantsAreMatchedByName() throws Exception {
    String text = "public String toString() { return size.name(); }";
    startWith("enum Size { S, M } Size size = Size.M;" + text);
    assertThat(startWith("enum Size { M, L, S } Size size;" + text)).isEqualTo("M");
    assertThatThrownBy(() -> startWith("enum Size { S } Size size;"))
        .hasMessageContaining("has no constant M any more");
  }

  @Test
  void aClosedPackageIsRefusedWithTheLineToAdd() throws Exception {
    Path classes =
        compile(
            "module-info",
            "module app { exports data; }",
            "Root",
            "package data; public class Root { private int count; }");
    var modules =
        ModuleLayer.boot()
            .configuration()
            .resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("app"));
    ClassLoader loader =
        ModuleLayer.boot()
            .defineModulesWithOneLoader(modules, getClass().getClassLoader())
            .findLoader("app");
    Object root = loader.loadClass("data.Root").getConstructor().newInstance();
    assertThatThrownBy(() -> start(root))
        .hasMessageContaining("add \"opens data to dev.heapstone.base;\" to module app");
  }
}
