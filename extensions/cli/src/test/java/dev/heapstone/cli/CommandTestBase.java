package dev.heapstone.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A small shop in a folder, and commands that run in this process. */
abstract class CommandTestBase {
  enum Color {
    RED,
    BLUE
  }

  static final class Item {
    final String name;
    int price;
    Color color = Color.RED;

    Item(String name, int price) {
      this.name = name;
      this.price = price;
    }
  }

  static final class Shop {
    final List<Item> items = new ArrayList<>();
    final Map<String, Item> byName = new LinkedHashMap<>();
    Item[] shelf = {};
    Object special;
  }

  record Outcome(int code, String out, String err) {}

  @TempDir Path temporary;
  Path storage;
  Path target;

  @BeforeEach
  void namePaths() {
    storage = temporary.resolve("storage");
    target = temporary.resolve("target");
  }

  static Outcome run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Heapstone.run(
            new Terminal(new PrintWriter(out), new PrintWriter(err), null),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    assertThat(err.toString()).doesNotContain("\tat ");
    return new Outcome(code, out.toString(), err.toString());
  }

  static String succeed(Object... arguments) {
    Outcome outcome = run(arguments);
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.code()).as(outcome.out()).isZero();
    return outcome.out();
  }

  static String fail(Object... arguments) {
    Outcome outcome = run(arguments);
    assertThat(outcome.code()).as(outcome.toString()).isEqualTo(1);
    return outcome.err();
  }

  /** With files of 2 KiB, and no housekeeping to speak of. */
  static EmbeddedStorageManager start(Object root, Path folder, int channels) {
    return EmbeddedStorage.start(
        root,
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(Storage.FileProvider(folder))
            .setChannelCountProvider(Storage.ChannelCountProvider(channels))
            .setHousekeepingController(Storage.HousekeepingController(3_600_000, 0))
            .setDataFileEvaluator(Storage.DataFileEvaluator(1024, 2048, 0.5)));
  }

  void fill(int items) {
    Shop shop = new Shop();
    for (int i = 0; i < items; i++) {
      shop.items.add(new Item("item " + i, i));
    }
    start(shop, storage, 1).shutdown();
  }

  static Shop load(Path folder) {
    try (EmbeddedStorageManager manager = EmbeddedStorage.start(folder)) {
      return (Shop) manager.root();
    }
  }

  static List<Path> files(Path folder, String prefix) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> file.getFileName().toString().startsWith(prefix))
          .sorted()
          .toList();
    }
  }

  static Map<Path, String> content(Path folder) throws IOException {
    Map<Path, String> content = new TreeMap<>();
    for (Path file : files(folder, "")) {
      content.put(file, Files.getLastModifiedTime(file) + Files.readString(file, ISO_8859_1));
    }
    return content;
  }

  static void flip(Path file, int offset) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[offset] ^= 0x10;
    Files.write(file, bytes);
  }

  /** Damages the one block that has this text. */
  void damage(String text) throws IOException {
    List<Path> hit = new ArrayList<>();
    for (Path file : files(storage, "channel_")) {
      int offset = Files.readString(file, ISO_8859_1).indexOf(text);
      if (offset >= 0) {
        flip(file, offset);
        hit.add(file);
      }
    }
    assertThat(hit).hasSize(1);
  }
}
