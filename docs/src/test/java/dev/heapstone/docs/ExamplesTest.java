package dev.heapstone.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the examples as a user would: in a JVM of their own, with no flag. */
class ExamplesTest {
  @TempDir Path folder;

  @ParameterizedTest(name = "JDK 25: {0}, module path: {1}")
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void theBookshopFindsItsDataAgain(boolean newest, boolean modular) throws Exception {
    String home = newest ? System.getenv("JDK25_HOME") : System.getProperty("java.home");
    assumeTrue(home != null, "JDK25_HOME is not set");
    assertThat(run(home, modular, "bookshop.Main"))
        .startsWith("Opening a new bookshop.", "Sold Frankenstein.")
        .endsWith("Takings: 8.50");
    assertThat(run(home, modular, "bookshop.Main"))
        .containsExactly(
            "Welcome back. Sales so far: 1",
            "Sold Moby-Dick.",
            "  2 x Frankenstein, by Mary Shelley, at 8.50",
            "  2 x Moby-Dick, by Herman Melville, at 11.90",
            "  2 x Persuasion, by Jane Austen, at 7.20",
            "Takings: 20.40");
  }

  @Test
  void theManualsProgramsDoWhatItSays() throws Exception {
    String home = System.getProperty("java.home");
    assertThat(run(home, true, "manual.FirstUse")).containsExactly("Notes: 1");
    assertThat(run(home, true, "manual.FirstUse")).containsExactly("Notes: 2");
    assertThat(run(home, true, "manual.Tour"))
        .startsWith("committed", "Ada King [Emma, Ivanhoe] [Dracula]");
    assertThat(run(home, true, "manual.OwnTypes")).containsExactly("4 [gripping] null");
    assertThat(run(home, true, "manual.OwnTypes")).containsExactly("8 [long, gripping] null");
    assertThat(run(home, true, "manual.Helpers"))
        .containsExactly("[] [Emma, Ivanhoe]", "manual.OwnTypes$Reviews#cachedSummary");
    assertThat(run(home, true, "manual.Helpers")).startsWith("[Emma, Ivanhoe] [Emma, Ivanhoe]");
    assertThat(run(home, true, "manual.LargeGraphs"))
        .containsExactly(
            "[Bank.accounts[17]: balance]",
            "overdrawn",
            "60 [Booking[from=17, to=18, amount=60]]",
            "40");
    assertThat(run(home, true, "contacts.Main")).endsWith("2: Augusta Lovelace");
    assertThat(run(home, true, "contacts.Main")).endsWith("4: Augusta Lovelace");
    assertThat(run(home, true, "manual.CachedPrices"))
        .containsExactly("Asking the supplier", "8.50");
    assertThat(run(home, true, "manual.CachedPrices")).containsExactly("8.50");
    assertThat(run(home, true, "manual.Viewing"))
        .satisfiesExactly(
            line -> assertThat(line).matches("Heapstone viewer: http://127.0.0.1:\\d+/"),
            line ->
                assertThat(line)
                    .isEqualTo("{\"name\":\"root\",\"objectId\":\"1\",\"namedRootsId\":\"0\"}"));
    assertThat(run(home, true, "manual.Tuning"))
        .singleElement()
        .asString()
        .matches("\\d+ of \\d+ bytes are live");
    assertThat(folder.resolve("old")).isNotEmptyDirectory();
    assertThat(run(home, true, "manual.Safekeeping"))
        .containsExactly("3.90", "moved 3.90", "backups/monday 3.50", "mirror 3.90");
    assertThat(run(home, true, "manual.ChangedClasses"))
        .containsExactly("[Customer[name=King, visits=3], Money[amount=8.50, currency=EUR]]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"properties", "xml"})
  void theConfigurationOnThePageIsFoundInTheWorkingDirectory(String format) throws Exception {
    Matcher sample =
        Pattern.compile("(?s)```" + format + "\n(.*?)```")
            .matcher(Files.readString(Path.of("configuration.md")));
    assertThat(sample.find()).isTrue();
    Files.writeString(folder.resolve("heapstone." + format), sample.group(1));

    assertThat(run(System.getProperty("java.home"), true, "manual.Configured"))
        .containsExactly("Notes: 1");
    assertThat(folder.resolve("data")).isNotEmptyDirectory();
  }

  @Test
  void aPriceIsChangedInATable() throws Exception {
    bookshop();
    heapstone("export", "bookshop-data", "tables");
    Path books = folder.resolve("tables/bookshop.Book.csv");
    String table = Files.readString(books);
    assertThat(Files.readString(Path.of("export.md")))
        .contains(table.substring(1).replace("\r", ""));
    Files.writeString(books, table.replace("7.20", "9.95"));

    assertThat(heapstone("import", "bookshop-data", "tables/bookshop.Book.csv"))
        .containsExactly("Imported 3 entities: 1 new or changed.");

    assertThat(bookshop()).contains("  2 x Persuasion, by Jane Austen, at 9.95");
  }

  @Test
  void aBackupIsRestored() throws Exception {
    bookshop();
    heapstone("backup", "bookshop-data", "backups/shop");
    assertThat(bookshop()).startsWith("Welcome back. Sales so far: 1");
    Files.move(folder.resolve("bookshop-data"), folder.resolve("broken"));

    heapstone("backup", "backups/shop", "bookshop-data");

    assertThat(bookshop()).startsWith("Welcome back. Sales so far: 1");
    heapstone("backup", "bookshop-data", "backups/shop");
  }

  private List<String> bookshop() throws Exception {
    return run(System.getProperty("java.home"), false, "bookshop.Main");
  }

  private List<String> heapstone(String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of("-cp", System.getProperty("java.class.path"), "dev.heapstone.cli.Heapstone"));
    command.addAll(List.of(arguments));
    return java(System.getProperty("java.home"), command);
  }

  private List<String> run(String home, boolean modular, String main) throws Exception {
    String path =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(
                entry ->
                    entry.matches(
                        ".*[/\\\\](classes|(heapstone|slf4j-api|commons|jackson|caffeine|cache-api)-[^/\\\\]*\\.jar)"))
            .filter(entry -> !entry.matches(".*[/\\\\](cli|codegen)[/\\\\]target.*"))
            .collect(Collectors.joining(File.pathSeparator));
    return java(
        home,
        modular
            ? List.of("-p", path, "-m", "dev.heapstone.examples/" + main)
            : List.of("-cp", path, main));
  }

  private List<String> java(String home, List<String> arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(Path.of(home, "bin", "java").toString()));
    command.addAll(arguments);
    Path errors = folder.resolve("stderr");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    List<String> output = process.inputReader(UTF_8).lines().toList();
    int status = process.waitFor();
    assertThat(Files.readString(errors)).isEmpty();
    assertThat(status).isZero();
    return output;
  }
}
