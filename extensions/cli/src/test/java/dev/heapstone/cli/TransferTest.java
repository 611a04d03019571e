package dev.heapstone.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransferTest extends CommandTestBase {
  private Path itemTable() throws IOException {
    return files(target, "").stream()
        .filter(file -> file.toString().endsWith("Item.csv"))
        .findFirst()
        .orElseThrow();
  }

  private void edit(String from, String to) throws IOException {
    String table = Files.readString(itemTable());
    assertThat(table).contains(from);
    Files.writeString(itemTable(), table.replace(from, to));
  }

  @Test
  void aBackupStartsAndCanBeRepeated() {
    fill(300);
    assertThat(succeed("backup", storage, target)).contains("verified");
    succeed("compact", storage);
    succeed("backup", storage, target);
    succeed("verify", target);
    assertThat(load(target).items).hasSize(300);
  }

  @Test
  void salvageIgnoresWhatABackupDoesNotList() throws IOException {
    fill(3);
    succeed("backup", storage, target);
    Shop shop = new Shop();
    try (EmbeddedStorageManager manager = start(shop, storage, 1)) {
      IntStream.range(0, 300).forEach(i -> shop.items.add(new Item("late", i)));
      manager.store(shop.items);
    }
    for (Path file : files(storage, "channel_")) {
      Files.write(target.resolve(storage.relativize(file)), Files.readAllBytes(file));
    }
    Path saved = temporary.resolve("saved");
    succeed("salvage", target, saved);
    assertThat(load(saved).items).hasSize(3);
  }

  @Test
  void aPriceThatIsChangedInTheTableComesBack() throws IOException {
    fill(3);
    assertThat(succeed("export", storage, target, "--type", "item", "--separator", ";"))
        .contains("Exported 3 entities");
    edit("item 2;2", "item 2;42");
    assertThat(succeed("import", storage, itemTable())).contains("3 entities: 1 new or changed");
    assertThat(load(storage).items).extracting(item -> item.price).containsExactly(0, 1, 42);
  }

  @Test
  void oneTableGoesToAFileOfItsName() {
    fill(3);
    Path table = temporary.resolve("Item.csv");
    succeed("export", storage, table);
    succeed("export", storage, table, "--separator", "tab");
    assertThat(table).content().contains("item 2\t2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--binary", "--separator=|"})
  void aWholeExportRestoresIntoANewFolder(String format) {
    fill(300);
    Path restored = temporary.resolve("new/restored");
    succeed("export", storage, target, format);
    succeed("import", restored, target);
    succeed("verify", restored);
    assertThat(load(restored)).usingRecursiveComparison().isEqualTo(load(storage));
  }

  @Test
  void aFailedImportLeavesNothing() throws IOException {
    fill(3);
    succeed("export", storage, target);
    edit("item 2,2", "item 2,two");
    assertThat(fail("import", temporary.resolve("new/restored"), target)).contains("two");
    assertThat(temporary.resolve("new")).doesNotExist();
    Path empty = Files.createDirectory(temporary.resolve("empty"));
    assertThat(fail("import", empty, temporary.resolve("nowhere"))).contains("no such file");
    assertThat(empty).isEmptyDirectory();
    fail("import", storage, target);
    assertThat(load(storage).items).extracting(item -> item.price).containsExactly(0, 1, 2);
  }

  @Test
  void importRefusesAFolderThatIsInUseOrNoStorage() throws IOException {
    fill(3);
    succeed("export", storage, target);
    Map<Path, String> before = content(target);
    assertThat(fail("import", target, storage)).contains("There is no storage");
    assertThat(content(target)).isEqualTo(before);
    EmbeddedStorageManager manager = start(new Shop(), storage, 1);
    try (manager) {
      assertThat(fail("import", storage, target)).contains("is in use");
    }
  }

  @Test
  void mistakesInAnExportAreNamedBeforeAnythingIsWritten() {
    fill(3);
    assertThat(fail("export", storage, target, "--type", "Itme")).contains("Itme");
    assertThat(fail("export", storage, storage.resolve("tables"))).contains("outside");
    assertThat(run("export", storage, target, "--separator", "x").code()).isEqualTo(2);
    assertThat(run("export", storage, target, "--separator", ";", "--binary").code()).isEqualTo(2);
    assertThat(target).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"backup", "salvage", "import"})
  void aFolderWithOnlyTheSystemsFilesCountsAsEmptyAndKeepsThem(String command) throws IOException {
    fill(3);
    Path tables = temporary.resolve("tables");
    for (Path folder : List.of(tables, target)) {
      Files.createDirectories(folder.resolve("lost+found"));
      for (String name : List.of(".DS_Store", "Thumbs.db", "desktop.ini")) {
        Files.writeString(folder.resolve(name), "theirs");
      }
    }

    if (command.equals("import")) {
      succeed("export", storage, tables);
      Map<Path, String> before = content(target);
      assertThat(fail("import", target, temporary.resolve("missing"))).contains("no such file");
      assertThat(content(target)).isEqualTo(before);
      succeed("import", target, tables);
    } else {
      succeed(command, storage, target);
    }

    assertThat(load(target).items).hasSize(3);
    assertThat(target.resolve(".DS_Store")).hasContent("theirs");
  }
}
