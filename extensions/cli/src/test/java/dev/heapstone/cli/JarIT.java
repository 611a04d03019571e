package dev.heapstone.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JarIT extends CommandTestBase {
  @Test
  void theJarRunsOnItsOwnAndQuietly() throws IOException, InterruptedException {
    fill(3);
    assertThat(java("--version")).containsPattern("Heapstone \\d");
    assertThat(java("compact", storage)).contains("now take");
    assertThat(java("export", storage, target)).contains("Exported 7 entities");
    assertThat(java("stats", storage)).contains("7 entities").doesNotContain("\r");
  }

  @Test
  void theJarServesThePageAndTheDataWithNoApplicationClass() throws IOException {
    fill(3);
    Process process = new ProcessBuilder(line("view", storage, "--host", "127.0.0.1")).start();
    try {
      URI page =
          URI.create(process.inputReader(UTF_8).readLine().replace("Heapstone viewer: ", ""));
      assertThat(fetch(page)).contains("app.js");
      assertThat(fetch(page.resolve("store-data/object/2?" + page.getQuery()))).contains("item 2");
      assertThatThrownBy(() -> fetch(page.resolve("store-data/object/2")))
          .hasMessageContaining("401");
    } finally {
      process.destroy();
      process.onExit().join();
    }
  }

  private static String fetch(URI address) throws IOException {
    try (InputStream in = address.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static List<String> line(Object... arguments) {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    List<String> line = new ArrayList<>(List.of(java.toString(), "-jar", "target/heapstone.jar"));
    Stream.of(arguments).forEach(argument -> line.add(argument.toString()));
    return line;
  }

  private String java(Object... arguments) throws IOException, InterruptedException {
    Path out = temporary.resolve("out");
    Path err = temporary.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(line(arguments))
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    // The JVM echoes these on stderr.
    builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    int code = builder.start().waitFor();
    assertThat(err).isEmptyFile();
    assertThat(code).isZero();
    return Files.readString(out);
  }
}
