package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageConfiguration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A store on a probed disk, and a model of what it must hold. No test may leak from it. */
abstract class StoreFixture {
  static final int TINY_FILES = 2048;
  static final int PAGE = 1024;

  final ProbedDisk disk = new ProbedDisk();
  final Random random = new Random(1);
  final NavigableMap<Long, ByteBuffer> model = new TreeMap<>();

  @TempDir Path temp;
  Path folder;
  FileStore store;

  // The settings for the next opening.
  int channels = 1;
  int largestFile = 8 << 20;
  int cachedPages = 64;
  Durability durability = Durability.FULL;
  boolean readOnly;

  @BeforeEach
  void chooseFolder() {
    folder = temp.resolve("storage");
  }

  @AfterEach
  void nothingIsLeft() {
    disk.heal();
    close();
    assertThat(disk.openFiles).hasValue(0);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("heapstone"));
  }

  StorageConfiguration configuration(Path path) {
    return Storage.ConfigurationBuilder()
        .setStorageFileProvider(Storage.FileProvider(path))
        .setChannelCountProvider(Storage.ChannelCountProvider(channels))
        .setDataFileEvaluator(Storage.DataFileEvaluator(1024, largestFile))
        .setDurability(durability)
        .setReadOnly(readOnly)
        .createConfiguration();
  }

  /** Closes the store first if it is open. */
  void open() {
    close();
    store = FileStore.open(configuration(folder), disk, cachedPages);
  }

  void close() {
    if (store != null) {
      store.close();
    }
  }

  /** Leaves the files as a killed process would, and returns them. */
  Map<Path, ByteBuffer> crash() throws IOException {
    Map<Path, ByteBuffer> image = Folders.contents(folder);
    restore(image);
    return image;
  }

  void restore(Map<Path, ByteBuffer> image) throws IOException {
    close();
    Folders.restore(folder, image);
  }

  /** Random bodies for consecutive ids. */
  Map<Long, ByteBuffer> records(long firstId, int count, int size) {
    Map<Long, ByteBuffer> records = new TreeMap<>();
    for (int i = 0; i < count; i++) {
      byte[] body = new byte[size];
      random.nextBytes(body);
      records.put(firstId + i, ByteBuffer.wrap(body));
    }
    return records;
  }

  void commit(long firstId, int count, int size) {
    commit(records(firstId, count, size));
  }

  void commit(Map<Long, ByteBuffer> records) {
    store.commit(new MapCommit(records));
    model.putAll(records);
  }

  /** Those of the ids that have a record, with its body. */
  Map<Long, ByteBuffer> read(Iterable<Long> ids) {
    Map<Long, ByteBuffer> found = new TreeMap<>();
    RecordSource source = store.source();
    ByteSource body = new ByteSource();
    for (long id : ids) {
      if (source.read(id, body)) {
        found.put(id, body.readView(body.remaining()));
      }
    }
    return found;
  }

  void assertHoldsModel() {
    assertThat(read(model.keySet())).isEqualTo(model);
    assertThat(store.highestId()).isEqualTo(model.isEmpty() ? 0 : Math.max(0, model.lastKey()));
    assertThat(store.catalogIds()).containsExactlyInAnyOrder(catalogIds());
  }

  private long[] catalogIds() {
    return model.headMap(0L).keySet().stream().mapToLong(id -> id).toArray();
  }

  /** Now, from the log's tail, from a checkpoint, and from a rebuilt index. */
  void assertHoldsModelForGood() throws IOException {
    assertHoldsModel();
    crash();
    open();
    assertHoldsModel();
    open();
    assertHoldsModel();
    close();
    deleteIndex();
    open();
    assertHoldsModel();
  }

  void deleteIndex() throws IOException {
    for (Path file : Folders.files(folder, "index-")) {
      Files.delete(file);
    }
  }

  Path dataFile(int channel, int number) {
    return folder.resolve("channel_" + channel + "/channel_" + channel + "_" + number + ".dat");
  }
}
