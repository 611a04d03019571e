package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.base.CQL;
import dev.heapstone.base.X;
import dev.heapstone.base.XSequence;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConnection;
import dev.heapstone.storage.StorageDataConverterCsvConfiguration;
import dev.heapstone.storage.StorageDataConverterTypeBinaryToCsv;
import dev.heapstone.storage.StorageDataConverterTypeCsvToBinary;
import dev.heapstone.storage.StorageEntityTypeConversionFileProvider;
import dev.heapstone.storage.StorageEntityTypeExportFileProvider;
import dev.heapstone.storage.StorageEntityTypeExportStatistics;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageFile;
import dev.heapstone.storage.StorageLockedFile;
import dev.heapstone.storage.StorageManager;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Binary export and import, and what holds for any import. */
class ExportTest extends StorageTestBase {
  record Point(int x) {}

  static final class Tag {
    String name;

    Tag(String name) {
      this.name = name;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Tag tag && tag.name.equals(name);
    }

    @Override
    public int hashCode() {
      return name.hashCode();
    }
  }

  private int exports;

  private List<Path> export(StorageConnection storage) {
    return storage
        .exportTypes(
            new StorageEntityTypeExportFileProvider.Default(
                temporary.resolve("export" + exports++), "bin"))
        .typeStatistics()
        .values()
        .stream()
        .map(StorageEntityTypeExportStatistics.TypeStatistic::path)
        .toList();
  }

  private static List<Path> without(List<Path> files, String name) {
    return files.stream().filter(file -> !file.getFileName().toString().contains(name)).toList();
  }

  private EmbeddedStorageManager empty() {
    return start(
        EmbeddedStorage.Foundation(
            Storage.ConfigurationBuilder()
                .setStorageFileProvider(Storage.FileProvider(temporary.resolve("other")))
                .setChannelCountProvider(Storage.ChannelCountProvider(3))));
  }

  private static void assertRefused(StorageManager storage, List<Path> files, String... reason) {
    long before = storage.createStorageStatistics().totalDataLength();
    assertThatThrownBy(() -> storage.importFiles(files))
        .isInstanceOfAny(StorageException.class, PersistenceException.class)
        .hasMessageContainingAll(reason);
    assertThat(storage.createStorageStatistics().totalDataLength()).isEqualTo(before);
  }

  @Test
  void theCallsThatMicroStreamUsersKnowLeadThroughCsvAndBack() throws IOException {
    Box<Tag> root = new Box<>(new Tag("old"));
    EmbeddedStorageManager storage = start(root);
    StorageConnection connection = storage.createConnection();
    Path tables = temporary.resolve("tables");
    Path binaries = temporary.resolve("binaries");

    StorageEntityTypeExportStatistics result =
        connection.exportTypes(
            new StorageEntityTypeExportFileProvider.Default(temporary.resolve("export"), "bin"),
            type -> true);
    XSequence<Path> files =
        CQL.from(result.typeStatistics().values())
            .project(type -> Paths.get(type.file().identifier()))
            .execute();
    StorageDataConverterTypeBinaryToCsv toCsv =
        new StorageDataConverterTypeBinaryToCsv.UTF8(
            StorageDataConverterCsvConfiguration.defaultConfiguration(),
            new StorageEntityTypeConversionFileProvider.Default(tables, "csv"),
            storage.typeDictionary(),
            null,
            4096,
            4096);
    for (Path file : files) {
      StorageLockedFile locked = StorageLockedFile.openLockedFile(file);
      toCsv.convertDataFile(locked);
      locked.close();
    }
    Path table = tables.resolve(Tag.class.getName() + ".csv");
    Files.writeString(table, Files.readString(table).replace("old", "edited"));
    StorageDataConverterTypeCsvToBinary<StorageFile> toBinary =
        StorageDataConverterTypeCsvToBinary.New(
            StorageDataConverterCsvConfiguration.defaultConfiguration(),
            storage.typeDictionary(),
            new StorageEntityTypeConversionFileProvider.Default(binaries, "dat"));
    toBinary.convertCsv(StorageLockedFile.openLockedFile(table));
    connection.importFiles(X.Enum(binaries.resolve(Tag.class.getName() + ".dat")));

    assertThat(root.value.name).isEqualTo("edited");
    connection.importFiles(files);
    assertThat(root.value.name).isEqualTo("old");
  }

  @Test
  void aWholeExportRestoresIntoAnotherChannelCountWithTheRootAtOnceAndNoCollidingIds() {
    List<Object> root =
        new ArrayList<>(List.of(new Tag("a"), Lazy.Reference(new Tag("b")), DayOfWeek.MONDAY));
    var source = start(root);
    long last = source.store(new Tag("unattached"));
    var target = empty();

    target.importFiles(export(source));

    List<Object> restored = target.root();
    assertThat(restored.get(0)).isEqualTo(new Tag("a"));
    restored.add(new Point(7));
    assertThat(target.store(restored.get(3))).isGreaterThan(last);
    target.store(restored);
    target.shutdown();
    List<Object> reopened = empty().root();
    assertThat(((Lazy<?>) reopened.get(1)).get()).isEqualTo(new Tag("b"));
    assertThat(reopened).endsWith(DayOfWeek.MONDAY, new Point(7));
  }

  @Test
  void anImportRefreshesWhatIsLoadedAndPlacesSetMembersAgain() {
    Tag tag = new Tag("before");
    Set<Tag> tags = new HashSet<>(Set.of(tag));
    List<Object> root = new ArrayList<>(List.of(tags));
    var storage = start(root);
    List<Path> files = export(storage);
    tags.clear();
    tag.name = "after";
    tags.add(tag);
    root.add("more");
    storage.storeAll(tag, tags, root);

    storage.importFiles(files);

    assertThat(root).singleElement().isSameAs(tags);
    assertThat(tag.name).isEqualTo("before");
    assertThat(tags.contains(new Tag("before"))).isTrue();
    assertThat(reopenedRoot(root)).isEqualTo(root);
  }

  @Test
  void aStorerFromBeforeTheImportDoesNotUndoIt() {
    Tag root = new Tag("exported");
    var storage = start(root);
    List<Path> files = export(storage);
    root.name = "stored";
    storage.store(root);
    Storer storer = storage.createStorer();
    storer.store(root);

    storage.importFiles(files);
    storer.commit();

    assertThat(reopenedRoot(root).name).isEqualTo("exported");
  }

  @Test
  void collectedObjectsComeBackForGood() throws IOException {
    var storage = start(new Box<>(new Tag("dropped")));
    List<Path> files = export(storage);
    storage.<Box<Tag>>root().value = null;
    storage.storeRoot();
    storage = reopen();
    storage.issueFullGarbageCollection();
    storage.issueFullFileCheck();
    assertRefused(
        storage, without(files, "Tag"), "refers to", "neither in the storage nor in the files");

    storage.importFiles(files);

    assertThat(storage.<Box<Tag>>root().value.name).isEqualTo("dropped");
    storage.shutdown();
    try (Stream<Path> all = Files.list(folder())) {
      for (Path index :
          all.filter(file -> file.getFileName().toString().startsWith("index-")).toList()) {
        Files.delete(index);
      }
    }
    assertThat(reopen().<Box<Tag>>root().value.name).isEqualTo("dropped");
  }

  @Test
  void theRootIsNeverReplaced() {
    List<Object> first = new ArrayList<>();
    var storage = start(first);
    List<Path> files = export(storage);
    Box<Object> second = storage.setRoot(new Box<>(first));
    first.add("later");
    storage.store(first);
    storage.storeRoot();

    storage.importFiles(files);

    assertThat(storage.<Object>root()).isSameAs(second);
    assertThat(reopenedRoot(second).value).isEqualTo(List.of());
  }

  @Test
  void anotherStoragesExportIsRefusedUnlessThisOneIsEmpty() {
    List<Path> files = export(start(new Tag("theirs")));
    var other = empty();
    other.ensureRoot(() -> new Tag("ours"));

    assertRefused(other, files, "another storage", "empty storage");
  }

  @Test
  void soIsOneFromAFutureThatWasRolledBack() {
    Box<Tag> root = new Box<>(null);
    var storage = start(root);
    storage.issueFullBackup(temporary.resolve("other"));
    root.value = new Tag("future");
    storage.store(root);

    assertRefused(empty(), export(storage), "not in this storage's past");
  }

  @Test
  void aPartOfAnExportDoesNotRestoreAndLeavesTheStorageEmpty() {
    List<Path> files = export(start(new Box<>(new Tag("a"))));
    var target = empty();

    assertRefused(target, without(files, "Box"), "the root");
    assertRefused(target, without(files, "Tag"), "refers to");
    assertThat(target.<Object>root()).isNull();
    target.importFiles(files);
    assertThat(target.<Box<Tag>>root().value.name).isEqualTo("a");
  }

  @Test
  void aFileThatIsCutOrDamagedAnywhereIsRefused() throws IOException {
    Tag root = new Tag("exported");
    var storage = start(root);
    List<Path> files = export(storage);
    root.name = "stored";
    storage.store(root);
    Path file = files.get(0);
    byte[] whole = Files.readAllBytes(file);

    for (int at = 0; at < whole.length; at++) {
      Files.write(file, Arrays.copyOf(whole, at));
      assertRefused(storage, files, file.toString());
      byte[] flipped = whole.clone();
      flipped[at] ^= 4;
      Files.write(file, flipped);
      assertRefused(storage, files, file.toString());
    }
    assertThat(root.name).isEqualTo("stored");
  }

  @Test
  void aFailedWriteChangesNeitherTheStorageNorTheObjects() {
    HookedDisk disk = new HookedDisk();
    Tag root = new Tag("exported");
    var storage = start(disk.foundation(configuration()).setRoot(root));
    List<Path> files = export(storage);
    root.name = "stored";
    storage.store(root);
    disk.beforeNextWrite(
        () -> {
          throw new IOException("No space left on device");
        });

    assertRefused(storage, files, "No space");

    assertThat(root.name).isEqualTo("stored");
    assertThat(reopenedRoot(root).name).isEqualTo("stored");
  }

  @Test
  void aLargeStorageIsExportedInASmallHeap() throws Exception {
    List<Lazy<List<Tag>>> root = new ArrayList<>();
    var storage = start(root);
    for (int part = 0; part < 100; part++) {
      root.add(
          Lazy.Reference(
              IntStream.range(0, 5000).mapToObj(i -> new Tag("x".repeat(100) + i)).toList()));
      storage.store(root);
      root.get(part).clear();
    }
    storage.shutdown();

    assertThat(
            Jvm.run(
                Jvm.current(),
                List.of("-Xmx32m"),
                Exporter.class,
                folder(),
                temporary.resolve("export")))
        .isEqualTo("500201 500201");
  }

  static final class Exporter {
    private Exporter() {}

    public static void main(String[] args) {
      try (var storage = EmbeddedStorage.start(Path.of(args[0]))) {
        Path target = Path.of(args[1]);
        System.out.println(
            storage
                    .exportTypes(new StorageEntityTypeExportFileProvider.Default(target, "bin"))
                    .entityCount()
                + " "
                + storage.exportCsv(target).entityCount());
      }
    }
  }
}
