package dev.heapstone.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the page for those who come from EclipseStore, with the real one. */
class MovingOverTest {
  private static final Path SOURCES = Path.of("src/test/moving");
  private static final String BOTH = System.getProperty("java.class.path");

  @TempDir Path folder;

  @Test
  void dataIsLoadedWithTheOldEngineAndStoredWithThisOne() throws Exception {
    String model = Files.readString(SOURCES.resolve("Shop.java"));
    for (String motto : List.of("A rehearsal", "Read on")) {
      assertThat(run("Before", model, BOTH, motto))
          .filteredOn(line -> line.contains("It belongs to another engine"))
          .hasSize(2);
      Files.move(folder.resolve("old"), folder.resolve(motto));
    }

    // Some fields also stop being lazy, or begin to.
    String moved =
        model
            .replace("org.eclipse.serializer.reference", "dev.heapstone.persistence")
            .replace(
                "org.eclipse.serializer.collections.lazy", "dev.heapstone.persistence.collections")
            .replaceAll("Lazy<Rating> rating.*", "Rating rating;")
            .replaceAll("Lazy<Integer> shelves.*", "int shelves;")
            .replace("Object extra", "Lazy<String> extra");
    String alone =
        Stream.of(BOTH.split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains(Path.of("org", "eclipse").toString()))
            .collect(joining(File.pathSeparator));
    for (String sold : List.of("Ivanhoe", "Ivanhoe, Dracula")) {
      assertThat(run("After", moved, alone, ""))
          .containsExactly(
              "loaded false",
              "same true",
              "Read on null",
              "Rating[state=NEW, stars=5] 12 extra [Emma, " + sold + "]",
              "[" + sold + "]");
    }
  }

  private List<String> run(String main, String model, String classPath, String argument)
      throws Exception {
    Path classes = Files.createDirectories(folder.resolve(main));
    Path shop = Files.writeString(classes.resolve("Shop.java"), model);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    classPath,
                    "-d",
                    classes.toString(),
                    shop.toString(),
                    SOURCES.resolve(main + ".java").toString()))
        .isZero();
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-cp",
                classes + File.pathSeparator + classPath,
                main,
                argument)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    List<String> output = process.inputReader(UTF_8).lines().toList();
    assertThat(process.waitFor()).as(output.toString()).isZero();
    return output;
  }
}
