package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageDataConverterCsvConfiguration;
import dev.heapstone.storage.StorageDataConverterTypeBinaryToCsv;
import dev.heapstone.storage.StorageEntityTypeConversionFileProvider;
import dev.heapstone.storage.StorageEntityTypeExportFileProvider;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageFileProvider;
import dev.heapstone.storage.StorageLockedFile;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths that are not the default file system's, with a zip file as the example. */
class OtherFileSystemsTest extends StorageTestBase {
  record Line(String text) {}

  private FileSystem zip() throws IOException {
    return FileSystems.newFileSystem(temporary.resolve("archive.zip"), Map.of("create", "true"));
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  /** Enough for several buffers and blocks. */
  private static List<Line> lines() {
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      lines.add(new Line("line " + i + "x".repeat(30)));
    }
    return lines;
  }

  @ParameterizedTest
  @ValueSource(strings = {"storage", "read-only", "deletion", "truncation", "continuous", "full"})
  void aFolderThatNeedsLocksOrSyncsIsRefused(String use) throws IOException {
    try (FileSystem zip = zip()) {
      Path foreign = zip.getPath("/folder");
      StorageFileProvider files = Storage.FileProvider(folder());
      assertThatThrownBy(
              () -> {
                switch (use) {
                  case "storage" -> startIn(Storage.FileProvider(foreign));
                  case "read-only" -> EmbeddedStorage.verify(foreign);
                  case "deletion" -> startIn(files.withDeletionDirectory(foreign));
                  case "truncation" -> startIn(files.withTruncationDirectory(foreign));
                  case "continuous" ->
                      start(
                          EmbeddedStorage.Foundation(
                              configuration().setBackupSetup(Storage.BackupSetup(foreign))));
                  default -> start(new Box<>(1)).issueFullBackup(foreign);
                }
              })
          .isInstanceOf(StorageException.class)
          .hasMessageContainingAll(
              "archive.zip!/folder", "not on the default file system", "Name an ordinary folder");
      assertThat(list(zip.getPath("/"))).isEmpty();
    }
  }

  private void startIn(StorageFileProvider files) {
    start(EmbeddedStorage.Foundation(configuration().setStorageFileProvider(files)));
  }

  @ParameterizedTest(name = "CSV: {0}")
  @ValueSource(booleans = {false, true})
  void anExportGoesIntoAZipFileAndComesBack(boolean csv) throws IOException {
    List<Line> lines = lines();
    EmbeddedStorageManager storage = start(lines);
    // The second export replaces the first.
    for (int round = 0; round < 2; round++) {
      lines.add(new Line("round " + round));
      storage.store(lines);
      try (FileSystem zip = zip()) {
        Path folder = zip.getPath("exports/today");
        if (csv) {
          storage.exportCsv(folder);
        } else {
          storage.exportTypes(new StorageEntityTypeExportFileProvider.Default(folder, "bin"));
        }
      }
    }

    EmbeddedStorageManager restored = start(EmbeddedStorage.Foundation(temporary.resolve("new")));
    try (FileSystem zip = zip()) {
      Path folder = zip.getPath("exports/today");
      assertThat(list(folder)).noneMatch(file -> file.toString().endsWith(".tmp"));
      if (csv) {
        restored.importCsv(folder);
      } else {
        restored.importFiles(list(folder));
      }
    }
    assertThat(restored.<List<Line>>root()).isEqualTo(lines);
  }

  @Test
  void aConverterReadsAndWritesThere() throws IOException {
    try (FileSystem zip = zip()) {
      start(lines())
          .exportTypes(
              new StorageEntityTypeExportFileProvider.Default(zip.getPath("bin"), "bin"),
              type -> type.typeName().equals(Line.class.getName()));

      new StorageDataConverterTypeBinaryToCsv.UTF8(
              StorageDataConverterCsvConfiguration.defaultConfiguration(),
              new StorageEntityTypeConversionFileProvider.Default(zip.getPath("csv"), "csv"),
              null,
              null,
              0,
              0)
          .convertDataFile(StorageLockedFile.openLockedFile(list(zip.getPath("bin")).get(0)));

      assertThat(Files.readString(list(zip.getPath("csv")).get(0)))
          .contains("line 0x", "line 1999x");
    }
  }
}
