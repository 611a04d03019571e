package dev.heapstone.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest extends CommandTestBase {
  @Test
  void statsShowsTypesAndFiles() {
    fill(300);
    assertThat(succeed("stats", storage))
        .containsPattern("300 .*CommandTestBase\\$Item")
        .containsPattern("\\[#+\\.*] +\\d+%  channel_0_1.dat")
        .contains("304 entities in ");
  }

  @Test
  void statsAsJsonKeepsAnyPath() throws IOException {
    // Windows allows no such characters in a name, but has backslashes in every path.
    storage = temporary.resolve(OS.WINDOWS.isCurrentOs() ? "a b" : "a \"b\" \\ \n\u001b[2J");
    fill(3);
    String text = succeed("stats", storage, "--json");
    JsonNode json = new ObjectMapper().readTree(text);
    assertThat(text).doesNotContain("\u001b");
    assertThat(json.get("entities").asLong()).isEqualTo(7);
    assertThat(json.get("types").findValuesAsText("name")).contains(Item.class.getName());
    assertThat(Path.of(json.at("/files/0/path").asText())).hasSize(json.get("totalBytes").asLong());
  }

  @Test
  void viewRefusesAPortThatItCannotHave() throws IOException {
    fill(1);
    assertThat(run("view", storage, "--port", 65_536).code()).isEqualTo(2);
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(fail("view", storage, "--port", taken.getLocalPort()))
          .contains("cannot listen on port");
    }
  }

  @Test
  void textCannotSteerTheTerminal() {
    // Windows allows no such characters in a name, so there it is the refusal that shows them.
    Outcome outcome = run("stats", temporary + "/a\u001b[2J\rb");
    assertThat(outcome.code()).isEqualTo(OS.WINDOWS.isCurrentOs() ? 2 : 1);
    assertThat(outcome.err()).contains("a?[2J?b").doesNotContain("\u001b");
    assertThat(Format.printable("B\u00fccher\u202e\u009b")).isEqualTo("B\u00fccher??");
    assertThat(Format.json("\u00fc\ud800")).isEqualTo("\"\\u00fc\\ud800\"");
  }

  @Test
  void verifyNamesTheDamagedFile() throws IOException {
    fill(300);
    assertThat(succeed("verify", storage)).contains("intact");
    damage("item 170");
    Outcome outcome = run("verify", storage);
    assertThat(outcome.code()).isEqualTo(1);
    assertThat(outcome.out()).contains(".dat is damaged at offset", "heapstone salvage");
  }

  @Test
  void compactFreesGarbageAndKeepsTheRest() throws IOException {
    fill(2000);
    Shop shop = new Shop();
    try (EmbeddedStorageManager manager = start(shop, storage, 1)) {
      shop.items.subList(2, 2000).clear();
      manager.store(shop.items);
    }
    assertThat(succeed("compact", storage)).contains("now take");
    assertThat(files(storage, "channel_")).singleElement().matches(f -> f.toFile().length() < 2000);
    assertThat(succeed("stats", storage)).contains("6 entities");
    succeed("verify", storage);
    assertThat(load(storage).items).extracting(item -> item.price).containsExactly(0, 1);
  }

  @Test
  void compactMendsDamageInGaps() throws IOException {
    fill(1);
    Shop shop = new Shop();
    try (EmbeddedStorageManager manager = start(shop, storage, 1)) {
      for (String text : List.of("outdated", "current")) {
        shop.special = text;
        manager.store(shop);
      }
    }
    damage("outdated");
    assertThat(run("verify", storage).out()).contains("in gaps only");

    succeed("compact", storage);

    succeed("verify", storage);
    assertThat(load(storage).special).isEqualTo("current");
  }

  @Test
  void compactLeavesABackupAndAStorageWithoutARootAlone() throws IOException {
    fill(3);
    Files.createDirectories(target.resolve("lost+found"));
    succeed("backup", storage, target);
    assertThat(fail("compact", target)).contains("is a backup");
    succeed("backup", storage, target);
    succeed("compact", target, "--force");

    try (EmbeddedStorageManager manager = start(null, storage, 1)) {
      manager.setRoot(null);
      manager.storeRoot();
    }
    assertThat(fail("compact", storage)).contains("no root");
  }

  private Object[] line(String command) {
    return Stream.of(command.split(" "))
        .map(word -> word.equals("DIR") ? storage : word.equals("TARGET") ? target : word)
        .toArray();
  }

  static List<String> reading() {
    return List.of(
        "stats DIR", "verify DIR", "backup DIR TARGET", "export DIR TARGET", "salvage DIR TARGET");
  }

  static Stream<String> all() {
    return Stream.concat(reading().stream(), Stream.of("compact DIR"));
  }

  @ParameterizedTest
  @MethodSource("reading")
  void readingChangesNothing(String command) throws IOException {
    fill(10);
    Files.delete(storage.resolve("used.lock"));
    Map<Path, String> before = content(storage);
    succeed(line(command));
    assertThat(content(storage)).isEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aStorageInUseIsLeftAlone(String command) {
    EmbeddedStorageManager manager = start(new Shop(), storage, 1);
    try (manager) {
      assertThat(fail(line(command))).contains("is in use");
    }
    assertThat(target).doesNotExist();
  }

  @ParameterizedTest
  @MethodSource("all")
  void whatIsNoStorageDoesNotBecomeOne(String command) throws IOException {
    assertThat(fail(line(command))).contains("There is no folder");
    assertThat(temporary).isEmptyDirectory();
    Files.createDirectory(storage);
    assertThat(fail(line(command))).contains("There is no storage");
    Path notes = Files.writeString(storage.resolve("notes.txt"), "mine");
    assertThat(fail(line(command))).contains("There is no ");
    assertThat(files(temporary, "")).containsExactly(notes);
    assertThat(target).doesNotExist();
  }

  @ParameterizedTest
  @MethodSource("all")
  void eachCommandHasHelpWithAnExample(String command) {
    String name = command.substring(0, command.indexOf(' '));
    assertThat(succeed("--help")).contains(name, "Exit codes");
    assertThat(succeed(name, "--help")).contains("Examples:", "  heapstone " + name + " ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"stat DIR", "stats", "stats DIR --jsn", "salvage DIR", "verify DIR more"})
  void misuseEndsWithTwo(String command) {
    Outcome outcome = run(line(command));
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).contains("Usage: heapstone");
    assertThat(outcome.out()).isEmpty();
  }

  @Test
  void noCommandIsMisuse() {
    assertThat(run().code()).isEqualTo(2);
    assertThat(run().err()).contains("salvage");
    assertThat(succeed("help", "export")).contains("--binary");
  }

  @Test
  void aBarIsDrawnAndWipedBeforeTheResult() {
    fill(300);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    Heapstone.run(new Terminal(out, out, new ProgressBar(out, 0)), "verify", storage.toString());
    assertThat(text.toString())
        .contains("\rVerifying [##########..........]  50%")
        .containsPattern("\r +\rThe storage is intact");
  }
}
