package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** For tests whose classes differ from one start to the next. */
abstract class CompilingTestBase extends StorageTestBase {
  Path compile(String... namesAndSources) throws IOException {
    Path classes = Files.createTempDirectory(temporary, "classes");
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    for (int i = 0; i < namesAndSources.length; i += 2) {
      arguments.add(
          Files.writeString(classes.resolve(namesAndSources[i] + ".java"), namesAndSources[i + 1])
              .toString());
    }
    assertThat(
            java.util.spi.ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(System.out, System.err, arguments.toArray(String[]::new)))
        .isZero();
    return classes;
  }

  /** Compiles a public class {@code Root} and others beside it. */
  Path compileRoot(String source) throws IOException {
    return compile("Root", "import java.util.*; import dev.heapstone.persistence.*; " + source);
  }

  static URLClassLoader loaderOf(Path classes) throws IOException {
    return new URLClassLoader(
        new URL[] {classes.toUri().toURL()}, CompilingTestBase.class.getClassLoader());
  }
}
