package manual;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.CQL;
import dev.heapstone.base.XSequence;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConnection;
import dev.heapstone.storage.StorageEntityTypeExportFileProvider;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;

/** The examples of the pages on backups and on export. */
public final class Safekeeping {
  private Safekeeping() {}

  static final class Tea {
    BigDecimal price = new BigDecimal("3.50");
  }

  public static void main(String[] args) throws IOException {
    Tea tea = new Tea();
    var configuration =
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(Storage.FileProvider(Path.of("teashop")))
            .setBackupSetup(Storage.BackupSetup(Path.of("mirror")));
    try (var storage = EmbeddedStorage.start(tea, configuration)) {
      storage.issueFullBackup(Path.of("backups/monday"));

      storage.exportCsv(Path.of("tables"));
      Path table = Path.of("tables/manual.Safekeeping$Tea.csv");
      Files.writeString(table, Files.readString(table).replace("3.50", "3.90"));
      storage.importCsv(table);
      System.out.println(tea.price); // 3.90

      move(storage);
    }
    for (String folder : List.of("backups/monday", "mirror")) {
      try (var storage = EmbeddedStorage.start(Path.of(folder))) {
        System.out.println(folder + " " + requireNonNull(storage.<Tea>root()).price);
      }
    }
  }

  private static void move(StorageConnection storage) {
    var exported =
        storage.exportTypes(
            new StorageEntityTypeExportFileProvider.Default(Path.of("records"), "bin"),
            type -> true);
    XSequence<Path> files =
        CQL.from(exported.typeStatistics().values())
            .project(type -> Paths.get(type.file().identifier()))
            .execute();
    try (var empty = EmbeddedStorage.start(Path.of("moved"))) {
      empty.importFiles(files);
      System.out.println("moved " + requireNonNull(empty.<Tea>root()).price);
    }
  }
}
