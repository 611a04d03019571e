package dev.heapstone.storage.embedded.kinds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.StorageDataConverterCsvConfiguration;
import dev.heapstone.storage.StorageDataConverterTypeBinaryToCsv;
import dev.heapstone.storage.StorageDataConverterTypeCsvToBinary;
import dev.heapstone.storage.StorageEntityTypeConversionFileProvider;
import dev.heapstone.storage.StorageEntityTypeExportFileProvider;
import dev.heapstone.storage.StorageLockedFile;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Writes every kind in one JVM, uses and changes it in a second, and finds the change in a third.
 */
class KindsTest {
  /**
   * The JVMs are too short-lived for the optimising compiler. One kind has keys whose hashes
   * change, which is worth a warning.
   */
  private static final List<String> OPTIONS =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-Dorg.slf4j.simpleLogger.log.dev.heapstone.persistence.internal.segments=error");

  @TempDir Path folder;
  @TempDir Path elsewhere;

  @ParameterizedTest(name = "written on JDK 25: {0}, read on JDK 25: {1}")
  @CsvSource({"false, false", "false, true", "true, false"})
  void everyKindComesBackWorking(boolean writerIsNewest, boolean readerIsNewest) throws Exception {
    Path writer = writerIsNewest ? Jvm.newest() : Jvm.current();
    Path reader = readerIsNewest ? Jvm.newest() : Jvm.current();
    String passed = " passed " + KindsProgram.kinds().size();

    assertThat(run(writer, "WRITE")).containsExactly("WRITE" + passed);
    assertThat(run(reader, "USE", "CHANGE")).containsExactly("USE" + passed, "CHANGE" + passed);
    assertThat(run(writer, "USE_CHANGED")).containsExactly("USE_CHANGED" + passed);
  }

  @Test
  void everyKindIsCopiedComparedAndReloaded() throws Exception {
    String passed = " passed " + KindsProgram.kinds().size();
    run(Jvm.current(), "WRITE");

    assertThat(
            run(Jvm.current(), "FIND_NO_CHANGE", "COPY", "RELOAD", "STORE_CHANGES", "USE_CHANGED"))
        .containsExactly(
            "FIND_NO_CHANGE" + passed,
            "COPY" + passed,
            "RELOAD" + passed,
            "STORE_CHANGES" + passed,
            "USE_CHANGED" + passed);
  }

  @Test
  void everyKindSurvivesExportCsvBinaryAndImport() throws Exception {
    String passed = " passed " + KindsProgram.kinds().size();
    run(Jvm.current(), "WRITE");
    Path converted = elsewhere.resolve("converted");
    Path direct = elsewhere.resolve("direct");
    var csv = StorageDataConverterCsvConfiguration.defaultConfiguration().withSeparator(';');
    try (var source = EmbeddedStorage.start(folder);
        var first = EmbeddedStorage.start(converted);
        var second = EmbeddedStorage.start(direct)) {
      var tables =
          new StorageEntityTypeConversionFileProvider.Default(elsewhere.resolve("csv"), "csv");
      var binaries =
          new StorageEntityTypeConversionFileProvider.Default(elsewhere.resolve("dat"), "dat");
      var toCsv = new StorageDataConverterTypeBinaryToCsv.UTF8(csv, tables, null, null, 0, 0);
      var toBinary =
          StorageDataConverterTypeCsvToBinary.New(csv, source.typeDictionary(), binaries);
      source.exportTypes(
          new StorageEntityTypeExportFileProvider.Default(elsewhere.resolve("bin"), "bin"));
      filesIn("bin").forEach(file -> toCsv.convertDataFile(StorageLockedFile.openLockedFile(file)));
      filesIn("csv").forEach(file -> toBinary.convertCsv(StorageLockedFile.openLockedFile(file)));
      first.importFiles(filesIn("dat"));

      source.exportCsv(elsewhere.resolve("tables"));
      second.importCsv(elsewhere.resolve("tables"));
      long before = source.createStorageStatistics().totalDataLength();
      source.importCsv(elsewhere.resolve("tables"));
      assertThat(source.createStorageStatistics().totalDataLength())
          .as("what is unchanged is not written")
          .isEqualTo(before);
    }

    for (Path copy : List.of(converted, direct)) {
      assertThat(Jvm.run(Jvm.current(), OPTIONS, KindsProgram.class, copy, "USE"))
          .isEqualTo("USE" + passed);
    }
  }

  private List<Path> filesIn(String name) throws IOException {
    try (Stream<Path> files = Files.list(elsewhere.resolve(name))) {
      return files.toList();
    }
  }

  private List<String> run(Path jdk, String... steps) throws Exception {
    return Jvm.run(
            jdk,
            OPTIONS,
            KindsProgram.class,
            Stream.concat(Stream.of(folder), Stream.of(steps)).toArray())
        .lines()
        .toList();
  }
}
