package dev.heapstone.storage.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Child processes on this test's class path. */
public final class Jvm {
  private Jvm() {}

  public static Process launch(Path home, List<String> options, Class<?> main, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(home.resolve("bin/java").toString()));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  /** All that a program prints. It must end without an error. */
  public static String run(Path home, List<String> options, Class<?> main, Object... arguments)
      throws Exception {
    Process process = launch(home, options, main, arguments);
    try {
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.waitFor()).as(output).isZero();
      return output.strip();
    } finally {
      process.destroyForcibly();
    }
  }

  public static Path current() {
    return Path.of(System.getProperty("java.home"));
  }

  /** The JDK 25 that the build was told of. Without one, the test is skipped. */
  public static Path newest() {
    String home = System.getenv("JDK25_HOME");
    assumeTrue(home != null, "JDK25_HOME is not set");
    return Path.of(home);
  }
}
