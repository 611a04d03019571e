package dev.heapstone.storage.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigurationTest extends StorageTestBase {
  private static final String LINES = "storage-directory = Größe\nchannel-count = 2\n";
  private static final String XML =
      """
      <properties>
        <property name="storage-directory" value="Größe"/>
        <property name="channel-count" value="2"/>
      </properties>
      """;

  /** Starts the storage that a file describes. */
  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      try (var storage =
          EmbeddedStorageConfiguration.load(args[0]).createEmbeddedStorageFoundation().start()) {
        System.out.println("running: " + storage.isRunning());
      } catch (StorageException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private static StorageConfiguration with(String key, String value) {
    return EmbeddedStorageConfiguration.Builder().set(key, value).createConfiguration();
  }

  private EmbeddedStorageConfiguration load(String extension, String text, Charset charset)
      throws IOException {
    return EmbeddedStorageConfiguration.load(
        Files.write(temporary.resolve("app." + extension), text.getBytes(charset)));
  }

  @Test
  void theDefaultsAreThoseOfAnyStorage() {
    assertThat(EmbeddedStorageConfiguration.Builder().createConfiguration())
        .usingRecursiveComparison()
        .isEqualTo(Storage.Configuration());
  }

  @Test
  void eachKeyAndEachSetterHasItsEffect() throws IOException {
    var fromFile =
        load(
            "ini",
            """
            storage-directory = data
            backup-directory = backup
            deletion-directory = old
            truncation-directory = cut
            channel-count = 4
            housekeeping-interval = 2s
            housekeeping-time-budget = 1500 ns
            data-file-minimum-size = 16 MiB
            data-file-maximum-size = 32 MiB
            data-file-minimum-use-ratio = 0.0005
            data-file-cleanup-head-file = false
            durability = relaxed
            read-only = true
            log-unstored-changes = true
            """,
            UTF_8);
    var fromCode =
        EmbeddedStorageConfiguration.Builder()
            .setStorageDirectory("data")
            .setBackupDirectory("backup")
            .setDeletionDirectory("old")
            .setTruncationDirectory("cut")
            .setChannelCount(4)
            .setHousekeepingInterval(Duration.ofSeconds(2))
            .setHousekeepingTimeBudget(Duration.ofNanos(1500))
            .setDataFileMinimumSize(16 << 20)
            .setDataFileMaximumSize(32 << 20)
            .setDataFileMinimumUseRatio(0.0005)
            .setDataFileCleanupHeadFile(false)
            .setDurability(Durability.RELAXED)
            .setLogUnstoredChanges(true)
            .setReadOnly(true);
    var expected =
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(
                Storage.FileProvider(Path.of("data"))
                    .withTruncationDirectory(Path.of("cut"))
                    .withDeletionDirectory(Path.of("old")))
            .setBackupSetup(Storage.BackupSetup(Path.of("backup")))
            .setChannelCountProvider(Storage.ChannelCountProvider(4))
            .setHousekeepingController(Storage.HousekeepingController(2000, 1500))
            .setDataFileEvaluator(Storage.DataFileEvaluator(16 << 20, 32 << 20, 0.0005, false))
            .setDurability(Durability.RELAXED)
            .setLogUnstoredChanges(true)
            .setReadOnly(true)
            .createConfiguration();

    assertThat(List.of(fromFile.createConfiguration(), fromCode.createConfiguration()))
        .allSatisfy(found -> assertThat(found).usingRecursiveComparison().isEqualTo(expected));
  }

  @Test
  void codeReplacesWhatAFileSays() throws IOException {
    var loaded =
        load("ini", LINES + "backup-directory = b", UTF_8)
            .setStorageDirectory(folder().toString())
            .setBackupDirectory("");

    var storage = start(loaded.createEmbeddedStorageFoundation().setRoot(new Box<>("kept")));

    assertThat(storage.configuration().backupSetup()).isNull();
    assertThat(reopen().<Box<String>>root().value).isEqualTo("kept");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          housekeeping-time-budget    | 7         | 7000000 ns
          housekeeping-time-budget    | 7MS       | 7000000 ns
          housekeeping-interval       | PT1.5S    | 1500
          housekeeping-interval       | 1,5 s     | 1500
          housekeeping-interval       | 2m        | 120000
          housekeeping-interval       | 1 h       | 3600000
          housekeeping-interval       | 1d        | 86400000
          data-file-minimum-size      | 2 kb      | 2000
          data-file-minimum-size      | 2KIB      | 2048
          data-file-minimum-size      | 1.5 MB    | 1500000
          data-file-maximum-size      | 1 GiB     | 1073741824
          data-file-maximum-size      | 4,194,304 | 4194304
          data-file-minimum-size      | 2 048     | 2048
          data-file-minimum-use-ratio | 0,500     | 0.5
          data-file-minimum-use-ratio | 50 %      | .5
          read-only                   | Yes       | true
          durability                  | RELAXED   | relaxed
          """)
  void aValueMeansWhatItsPlainFormDoes(String key, String value, String plain) {
    assertThat(with(key, value)).usingRecursiveComparison().isEqualTo(with(key, plain));
  }

  @ParameterizedTest
  @CsvSource({"~, ''", "~/a/b, a/b", "~\\a, a"})
  void aTildeIsTheHomeFolder(String value, String inHome) {
    assertThat(with("storage-directory", value).fileProvider().baseDirectory())
        .isEqualTo(Path.of(System.getProperty("user.home"), inHome));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          chanel-count                | 2          | nearest one is channel-count
          max-size                    | 2          | nearest one is data-file-maximum-size
          channel-count               | 0          | from 1 to 1024
          channel-count               | 2.5        | whole number
          housekeeping-interval       | 1.5        | whole milliseconds
          housekeeping-interval       | 1,000      | thousands or decimals
          housekeeping-interval       | 999999d    | 292 years
          housekeeping-time-budget    | PT-1S      | not below 0
          housekeeping-time-budget    | P1M        | a duration
          data-file-minimum-size      | 1 kB       | at least 1024 bytes
          data-file-maximum-size      | 2 GiB      | less than 2 GiB
          data-file-maximum-size      | 8M         | MiB
          data-file-minimum-use-ratio | 75         | at most 1
          read-only                   | ''         | true or false
          durability                  | fast       | full or relaxed
          storage-directory           | ''         | Expected a folder
          storage-directory           | ${HOME}/a  | not expanded
          storage-directory           | data/$USER | not expanded
          backup-directory            | s3://a/b   | no URL
          storage-directory           | ~ada/a     | put ./ before it
          backup-directory            | none       | leave the key out
          """)
  void aBadEntryIsRefusedInCodeAndInAFile(String key, String value, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> with(key, value))
        .withMessageContainingAll(key, value, reason);
    assertThatThrownBy(() -> load("ini", "# why\n\n" + key + "=" + value, UTF_8))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("line 3 of", "app.ini", key, reason);
  }

  @ParameterizedTest
  @CsvSource({
    "data-file-minimum-size = 8 MiB, data-file-maximum-size = \"8388608\" (the default)",
    "backup-directory = ./storage, storage-directory = \"storage\" (the default)"
  })
  void aConflictNamesBothKeys(String line, String other) throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(load("ini", line, UTF_8)::createEmbeddedStorageFoundation)
        .withMessageContainingAll(line.substring(0, line.indexOf(' ')), "line 1 of", other);
  }

  static Stream<Arguments> forms() {
    Stream<Arguments> common =
        Stream.of("ini", "properties")
            .flatMap(
                format ->
                    Stream.of(
                        arguments(format, "\uFEFF" + LINES, UTF_8),
                        arguments(format, LINES, UTF_16),
                        arguments(format, LINES.replace("\n", "\r\n\r\n"), UTF_16LE),
                        arguments(format, LINES.replace(" = ", "\u00A0:\t"), UTF_8),
                        arguments(format, "# a\n; b\n! c\n[storage] ; d\n" + LINES + LINES, UTF_8),
                        arguments(
                            format, "STORAGE_DIRECTORY='Größe' # a\n  channelCount 2; b", UTF_8),
                        arguments(
                            format,
                            LINES
                                + "entity-cache-timeout=1d\n"
                                + "housekeeping-adaptive=true\n"
                                + "housekeeping-increase-amount=1\n"
                                + "lock-file-name=a",
                            UTF_8)));
    String latin = "<?xml version='1.0' encoding='windows-1252'?>\n" + XML;
    return Stream.concat(
        common,
        Stream.of(
            arguments("properties", LINES, ISO_8859_1),
            arguments("properties", LINES.replace("ö", "\\u00f6\\\n   "), UTF_8),
            arguments("xml", "\uFEFF<!-- why -->" + XML, UTF_8),
            arguments("xml", latin, ISO_8859_1),
            arguments("XML", latin, UTF_16)));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void readsLikeACleanFile(String format, String text, Charset charset) throws IOException {
    StorageConfiguration found = load(format, text, charset).createConfiguration();

    assertThat(found.fileProvider().baseDirectory()).hasToString("Größe");
    assertThat(found.channelCountProvider().getChannelCount()).isEqualTo(2);
  }

  static Stream<Arguments> folders() {
    return Stream.of(
        arguments("ini", "C:\\new\\table", "C:\\new\\table"),
        arguments("ini", "\"a #1; b\" ; größer", "a #1; b"),
        arguments("ini", "C#/my data", "C#/my data"),
        arguments("properties", "C\\:\\\\new\\\\", "C:\\new\\"));
  }

  @ParameterizedTest
  @MethodSource("folders")
  void aFolderKeepsItsName(String format, String written, String meant) throws IOException {
    var loaded = load(format, "storage-directory=" + written + "\nread-only=no", ISO_8859_1);

    assertThat(loaded.createConfiguration().fileProvider().baseDirectory())
        .isEqualTo(Path.of(meant));
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("ini", "read-only=no\n[b]\nreadOnly=yes", "line 3 of", "line 1 of"),
        arguments("ini", "\nread-only", "line 2 of", "key = value"),
        arguments("ini", "storage-directory = a #1", "line 1 of", "in quotes"),
        arguments("ini", "storage-directory = \"a", "line 1 of", "in quotes"),
        arguments("ini", "storage-directory = a; why", "line 1 of", "in quotes"),
        arguments("properties", "storage-directory = a\u00A0b", "line 1 of", "unusual space"),
        arguments("properties", "\n", "it is empty", "put a comment in it"),
        arguments("ini", LINES, "line 1 of", "Save it as UTF-8"),
        arguments("ini", "PK\3\4\0\0", "not text", "Save it as UTF-8"),
        arguments("ini", "a\033[2J=1", "line 1 of", "a?[2J"),
        arguments("ini", "#".repeat((1 << 20) + 1), "larger than", "1048576"),
        arguments("properties", "storage-directory=C:\\new", "line 1 of", "would be lost"),
        arguments("properties", "storage-directory=C:\\\nread-only=no", "line 1 of", "joins"),
        arguments(
            "xml", "<!DOCTYPE properties [<!ENTITY a 'b'>]><properties/>", "line 1 of", "DOCTYPE"),
        arguments("xml", "<properties>\n<entry/></properties>", "line 2 of", "<entry>"),
        arguments("xml", "<properties>read-only=true</properties>", "line 1 of", "the text"),
        arguments(
            "xml", "<properties><property name='a'/></properties>", "line 1 of", "without a value"),
        arguments(
            "xml", XML.replace("Größe", "a").replace("2", "two"), "line 3 of", "channel-count"),
        arguments("xml", XML, "line 2 of", "Save it as UTF-8"));
  }

  @ParameterizedTest(name = "{0}, {2}: {3}")
  @MethodSource("faults")
  void aFaultyFileIsRefusedWithThePlace(String format, String text, String place, String reason) {
    assertThatThrownBy(() -> load(format, text, ISO_8859_1))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("app." + format, place, reason);
  }

  @Test
  void resourcesAreFoundAndNothingIsAnError() throws IOException {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try (var loader = new URLClassLoader(new URL[] {temporary.toUri().toURL()}, null)) {
      thread.setContextClassLoader(loader);
      assertThatThrownBy(EmbeddedStorageConfiguration::load)
          .isInstanceOf(StorageException.class)
          .hasMessageContainingAll("heapstone.properties", "class path");

      Files.writeString(temporary.resolve("eclipsestore.properties"), "channel-count=2");
      assertThat(channels(EmbeddedStorageConfiguration.load())).isEqualTo(2);
      Files.writeString(temporary.resolve("heapstone.ini"), "channel-count=3");
      assertThat(channels(EmbeddedStorageConfiguration.load())).isEqualTo(3);
      assertThat(channels(EmbeddedStorageConfiguration.load("/eclipsestore.properties")))
          .isEqualTo(2);
      System.setProperty("heapstone.configuration", "eclipsestore.properties");
      assertThat(channels(EmbeddedStorageConfiguration.load())).isEqualTo(2);
    } finally {
      System.clearProperty("heapstone.configuration");
      thread.setContextClassLoader(before);
    }
  }

  private static int channels(EmbeddedStorageConfiguration loaded) {
    return loaded.createConfiguration().channelCountProvider().getChannelCount();
  }

  @Test
  void anIgnoredKeyIsLoggedAndOnlyXmlNeedsItsModule() throws Exception {
    List<String> options = List.of("--limit-modules", "jdk.unsupported");
    Path ini =
        Files.writeString(
            temporary.resolve("a.ini"), "storage-directory=" + folder() + "\ndata-file-suffix=bin");
    Path xml = Files.writeString(temporary.resolve("a.xml"), XML);

    assertThat(Jvm.run(Jvm.current(), options, Program.class, ini))
        .contains("Ignoring data-file-suffix (line 2 of " + ini, "running: true");
    assertThat(Jvm.run(Jvm.current(), options, Program.class, xml))
        .contains("needs the module java.xml");
  }
}
