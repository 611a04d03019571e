package dev.heapstone.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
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

  private String java(Object... arguments) throws IOException, InterruptedException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    List<String> line = new ArrayList<>(List.of(java.toString(), "-jar", "target/heapstone.jar"));
    Stream.of(arguments).forEach(argument -> line.add(argument.toString()));
    Path out = temporary.resolve("out");
    Path err = temporary.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(line).redirectOutput(out.toFile()).redirectError(err.toFile());
    // The JVM echoes these on stderr.
    builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    int code = builder.start().waitFor();
    assertThat(err).isEmptyFile();
    assertThat(code).isZero();
    return Files.readString(out);
  }
}
