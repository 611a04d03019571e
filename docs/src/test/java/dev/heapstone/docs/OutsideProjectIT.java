package dev.heapstone.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Builds a Maven project of its own from the page on generated code, against the jars of this
 * build.
 */
class OutsideProjectIT {
  private static final String VERSION = System.getProperty("heapstone.version");
  private static final String POM =
      """
      <project xmlns="http://maven.apache.org/POM/4.0.0">
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId>
        <artifactId>contacts</artifactId>
        <version>1</version>
        <properties><project.build.sourceEncoding>UTF-8</project.build.sourceEncoding></properties>
        %s
      </project>\
      """;

  @TempDir Path repository;
  @TempDir Path project;

  @ParameterizedTest(name = "JDK 25: {0}")
  @ValueSource(booleans = {false, true})
  void bothProcessorsWorkFromTheSnippet(boolean newest) throws Exception {
    String home = newest ? System.getenv("JDK25_HOME") : System.getProperty("java.home");
    assumeTrue(home != null, "JDK25_HOME is not set");
    String page = Files.readString(Path.of("generated-code.md"));
    List<String> xml = blocks(page, "xml");
    Files.writeString(
        project.resolve("pom.xml"),
        POM.formatted(xml.get(0).replace("</configuration>", xml.get(1) + "</configuration>")));
    Path sources = Files.createDirectories(project.resolve("src/main/java/contacts"));
    for (String name : List.of("Person", "ChangeLog", "LoggingPersister", "Main")) {
      Files.copy(Path.of("examples/contacts", name + ".java"), sources.resolve(name + ".java"));
    }
    String classPath = "target/classes" + File.pathSeparator + install();

    String log =
        run(
            home,
            Path.of(System.getProperty("maven.home"), "bin", "mvn"),
            "--batch-mode",
            "--offline",
            "-Dmaven.repo.local=" + repository,
            "compiler:compile");

    assertThat(log).doesNotContain("WARNING] ");
    assertThat(project.resolve("target/classes/_wrapper/java/util/WrapperList.class")).exists();
    Path java = Path.of(home, "bin", "java");
    assertThat(run(home, java, "-cp", classPath, "contacts.Main"))
        .isEqualToNormalizingNewlines(blocks(page, "text").get(0));
    assertThat(run(home, java, "-cp", classPath, "contacts.Main").lines())
        .startsWith("Now Person[firstName=Augusta, lastName=King]")
        .endsWith("2: Augusta Lovelace", "3: Augusta King", "4: Augusta Lovelace");
  }

  /** JUnit would warn of each. */
  @AfterEach
  void removeLinks() throws IOException {
    try (Stream<Path> groups = Files.list(repository)) {
      for (Path link : groups.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /**
   * Fills a repository with Heapstone's jars, and links to all else in this build's. Returns the
   * core's class path.
   */
  private String install() throws IOException {
    Path shared = Path.of(System.getProperty("repository"));
    try (Stream<Path> groups = Files.list(shared)) {
      for (Path group : groups.filter(group -> !group.endsWith("dev")).toList()) {
        Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
      }
    }
    copy(Path.of("../pom.xml"), "heapstone-parent", ".pom");
    StringJoiner classPath = new StringJoiner(File.pathSeparator);
    for (String folder :
        List.of("base", "persistence", "storage", "storage-embedded", "extensions/codegen")) {
      Path module = Path.of("..", folder);
      String artifact = "heapstone-" + module.getFileName();
      copy(module.resolve("pom.xml"), artifact, ".pom");
      Path jar =
          copy(module.resolve("target/" + artifact + "-" + VERSION + ".jar"), artifact, ".jar");
      if (!folder.startsWith("extensions")) {
        classPath.add(jar.toString());
      }
    }
    Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> entry.matches(".*(slf4j|commons)-[^/]*\\.jar"))
        .forEach(classPath::add);
    return classPath.toString();
  }

  private Path copy(Path file, String artifact, String extension) throws IOException {
    Path folder =
        Files.createDirectories(repository.resolve(Path.of("dev", "heapstone", artifact, VERSION)));
    return Files.copy(file, folder.resolve(artifact + "-" + VERSION + extension));
  }

  private String run(String home, Path program, String... arguments) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.concat(Stream.of(program.toString()), Stream.of(arguments)).toList());
    builder.environment().put("JAVA_HOME", home);
    builder.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    Process process = builder.directory(project.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
