package dev.heapstone.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the configuration page's program on that page's files, on the module path. */
class ConfiguredTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"properties", "xml"})
  void theFileOnThePageIsFoundInTheWorkingDirectory(String format) throws Exception {
    Matcher sample =
        Pattern.compile("(?s)```" + format + "\n(.*?)```")
            .matcher(Files.readString(Path.of("configuration.md")));
    assertThat(sample.find()).isTrue();
    Files.writeString(folder.resolve("heapstone." + format), sample.group(1));
    String modules =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(
                entry -> entry.matches(".*[/\\\\](classes|(heapstone|slf4j-api)-[^/\\\\]*\\.jar)"))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    Process process =
        new ProcessBuilder(java, "-p", modules, "-m", "dev.heapstone.examples/manual.Configured")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();

    assertThat(process.inputReader(UTF_8).lines()).containsExactly("Notes: 1");
    assertThat(process.waitFor()).isZero();
    assertThat(folder.resolve("data")).isNotEmptyDirectory();
  }
}
