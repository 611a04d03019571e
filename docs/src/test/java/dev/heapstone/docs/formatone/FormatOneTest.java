package dev.heapstone.docs.formatone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.base.entity.EntityVersionContext;
import dev.heapstone.cache.HeapstoneCachingProvider;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageEntityTypeExportFileProvider;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageFoundation;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that version 0.1.0 wrote, which every later version must open. They are never written
 * again: a new format gets a folder and a test of its own.
 */
class FormatOneTest {
  private static final Path FROZEN = Path.of("src/test/format-1");

  @TempDir Path folder;

  private static EmbeddedStorageFoundation foundation(Path storage, int channels) {
    return EmbeddedStorage.Foundation(
            Storage.ConfigurationBuilder()
                .setStorageFileProvider(Storage.FileProvider(storage))
                .setChannelCountProvider(Storage.ChannelCountProvider(channels))
                .setHousekeepingController(Storage.HousekeepingController(3_600_000, 0))
                .setDataFileEvaluator(Storage.DataFileEvaluator(1024, 4096, 0.5)))
        .onConnectionFoundation(
            connection ->
                connection
                    .registerConstant("constant", Model.CONSTANT)
                    .registerCustomTypeHandler(Model.HANDLER));
  }

  /** How the files were made. The storage is copied while it runs, so it has a tail. */
  private static void write(Path work, Path target) throws IOException {
    Map<String, Object> first = Model.root();
    first.put("garbage", new int[2000]);
    try (var storage =
        foundation(work, 3)
            .onConnectionFoundation(
                connection ->
                    connection.setFieldEvaluatorPersistable(
                        (type, field) -> !field.getName().equals("added")))
            .start(first)) {
      first.remove("garbage");
      storage.store(first);
    }
    try (var storage = foundation(work, 3).start();
        var caches = HeapstoneCachingProvider.cacheManager(storage)) {
      storage.issueFullGarbageCollection();
      storage.issueFullFileCheck();
      Map<String, Object> root = storage.root();
      root.put("new", new Model.Changed("new", 2));
      storage.store(root);
      caches
          .createCache(
              "cache",
              new MutableConfiguration<>()
                  .setExpiryPolicyFactory(
                      CreatedExpiryPolicy.factoryOf(new Duration(TimeUnit.DAYS, 365_000))))
          .put("key", new Model.Point(9, null));
      copy(work, target.resolve("storage"));
      storage.issueFullBackup(target.resolve("backup"));
      storage.exportTypes(
          new StorageEntityTypeExportFileProvider.Default(target.resolve("export"), "bin"));
      storage.exportCsv(target.resolve("tables"));
    }
  }

  private static List<Path> files(Path top) throws IOException {
    try (Stream<Path> all = Files.walk(top)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !file.endsWith("used.lock"))
          .sorted()
          .toList();
    }
  }

  private static Path copy(Path from, Path to) throws IOException {
    for (Path file : files(from)) {
      Path copy = to.resolve(from.relativize(file));
      Files.createDirectories(copy.getParent());
      Files.copy(file, copy);
    }
    return to;
  }

  @ParameterizedTest
  @ValueSource(strings = {"storage", "storage without its index", "backup", "export", "tables"})
  void theFrozenFilesOpenWhole(String kind) throws IOException {
    open(FROZEN, kind);
  }

  @Test
  void soDoThoseThatThisVersionWrites() throws IOException {
    write(folder.resolve("work"), folder.resolve("today"));

    open(folder.resolve("today"), "storage");
  }

  private void open(Path source, String kind) throws IOException {
    Path own = folder.resolve("own");
    if (kind.matches("storage.*|backup")) {
      for (Path file : files(copy(source.resolve(kind.split(" ", -1)[0]), own))) {
        if (kind.endsWith("index") && file.getFileName().toString().startsWith("index-")) {
          Files.delete(file);
        }
      }
    }
    try (var storage = foundation(own, 2).start()) {
      if (kind.equals("export")) {
        storage.importFiles(files(source.resolve(kind)));
      } else if (kind.equals("tables")) {
        storage.importCsv(source.resolve(kind));
      }
      check(storage);
      Storer eager = storage.createEagerStorer();
      eager.store(storage.root());
      eager.commit();
    }
    try (var storage = foundation(own, 1).start()) {
      storage.issueFullGarbageCollection();
      storage.issueFullFileCheck();
      check(storage);
    }
  }

  private static void check(EmbeddedStorageManager storage) {
    assertThat(storage.verify()).isEmpty();
    Map<String, Object> root = storage.root();
    Map<String, Object> expected = Model.root();
    assertThat(root)
        .containsOnlyKeys(Stream.concat(expected.keySet().stream(), Stream.of("new")).toList());
    for (String name : List.of("values", "list", "sorted", "hashed", "tagged", "constant")) {
      assertThat(root.get(name)).isEqualTo(expected.get(name)).hasSameClassAs(expected.get(name));
    }
    assertThat((List<?>) root.get("comparable"))
        .zipSatisfy(
            Model.comparable(),
            (found, wanted) -> assertThat((Object) found).isEqualTo(wanted).hasSameClassAs(wanted));
    assertThat(Model.keys()).allMatch(((Map<?, ?>) root.get("hashed"))::containsKey);
    assertThat(root.get("sorted")).hasToString(expected.get("sorted").toString());
    assertThat((List<?>) root.get("printable"))
        .map(Model::text)
        .containsExactlyElementsOf(Model.printable().stream().map(Model::text).toList());
    assertThat(((Model.Tagged) root.get("tagged")).tag).isEqualTo("tag");
    assertThat((List<?>) root.get("lazy"))
        .<Object>map(lazy -> ((Lazy<?>) lazy).get())
        .containsExactly(new Model.Point(7, Model.Size.LARGE), "value", null);
    assertThat(root.get("old")).usingRecursiveComparison().isEqualTo(new Model.Changed("old", 0));
    assertThat(root.get("new")).usingRecursiveComparison().isEqualTo(new Model.Changed("new", 2));

    Model.Ring ring = (Model.Ring) root.get("ring");
    assertThat(ring).usingRecursiveComparison().isEqualTo(new Model.Ring());
    assertThat(((Model.Primitives) ring).number).isEqualTo(Integer.MIN_VALUE);
    assertThat(ring.neighbours.contains(ring) && ((Set<?>) root.get("identities")).contains(ring))
        .isTrue();

    Model.Note note = (Model.Note) root.get("note");
    assertThat(EntityVersionContext.lookup(note).versions(note))
        .hasToString("{1=Note[text=b], 2=Note[text=c]}");
    assertThat(EntityVersionContext.AutoIncrementingInstant().versions(note).values())
        .map(Model.Note::text)
        .containsExactly("a", "b", "c");
    assertThat(EntityVersionContext.Mutable().versions(note)).hasToString("{first=Note[text=c]}");
    try (var caches = HeapstoneCachingProvider.cacheManager(storage)) {
      assertThat(caches.createCache("cache", new MutableConfiguration<>()).get("key"))
          .isEqualTo(new Model.Point(9, null));
    }
  }

  @ParameterizedTest
  @CsvSource({"storage, manifest-", "export, java.util.TreeMap", "tables, heapstone.catalog"})
  void aNewerFormatIsRefusedAndLeftAlone(String kind, String prefix) throws IOException {
    Path copy = copy(FROZEN.resolve(kind), folder.resolve(kind));
    Path file =
        files(copy).stream()
            .filter(each -> each.getFileName().toString().startsWith(prefix))
            .findFirst()
            .orElseThrow();
    ByteBuffer bytes =
        ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN).putInt(8, 1000);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.array(), 0, 32);
    Files.write(file, bytes.putInt(32, (int) checksum.getValue()).array());

    assertThatThrownBy(
            () -> {
              try (var storage = foundation(folder.resolve("storage"), 1).start()) {
                if (kind.equals("export")) {
                  storage.importFiles(files(copy));
                } else {
                  storage.importCsv(copy);
                }
              }
            })
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll(file + " is too new: it has format 1000", "Use a newer version.");
    assertThat(file).hasBinaryContent(bytes.array());
  }
}
