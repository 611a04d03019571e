package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.internal.log.FileHeader;
import dev.heapstone.storage.internal.store.ProbedDisk.Call;
import dev.heapstone.storage.internal.store.ProbedDisk.Op;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest extends StoreFixture {
  enum Rest {
    NOTHING,
    ZEROS,
    GARBAGE
  }

  @ParameterizedTest
  @EnumSource
  void aCommitTornAtAnyByteIsCutAndSaved(Rest rest) throws IOException {
    open();
    commit(1, 3, 10);
    Path file = dataFile(0, 1);
    int kept = (int) Files.size(file);
    store.commit(new MapCommit(records(2, 3, 10)));
    Map<Path, ByteBuffer> image = crash();
    byte[] whole = Files.readAllBytes(file);
    for (int length = kept; length < whole.length; length++) {
      byte[] torn = new byte[rest == Rest.NOTHING ? length : whole.length + 100];
      if (rest == Rest.GARBAGE) {
        random.nextBytes(torn);
        torn[length] = (byte) ~whole[length];
      }
      System.arraycopy(whole, 0, torn, 0, length);
      restore(image);
      Files.write(file, torn);
      open();
      assertHoldsModel();
      assertThat(file).hasSize(kept);
      if (torn.length > kept) {
        assertThat(folder.resolve("truncated/channel_0_1.dat-at-" + kept + "-1"))
            .hasBinaryContent(Arrays.copyOfRange(torn, kept, torn.length));
      }
    }
    commit(3, 3, 10);
    assertHoldsModelForGood();
  }

  @Test
  void aFirstFileTornAtAnyByteIsRemoved() throws IOException {
    open();
    store.commit(new MapCommit(records(1, 1, 10)));
    Map<Path, ByteBuffer> image = crash();
    for (long length = Files.size(dataFile(0, 1)) - 1; length >= 0; length--) {
      restore(image);
      Folders.cut(dataFile(0, 1), length);
      open();
      assertHoldsModel();
      assertThat(dataFile(0, 1)).doesNotExist();
    }
    commit(1, 1, 10);
    assertHoldsModelForGood();
  }

  @Test
  void aSecondCutAtOneOffsetKeepsWhatTheFirstSaved() throws IOException {
    open();
    commit(1, 1, 10);
    for (String junk : List.of("first", "second")) {
      close();
      Files.writeString(dataFile(0, 1), junk, StandardOpenOption.APPEND);
      open();
    }
    assertThat(Folders.files(folder.resolve("truncated"), ""))
        .map(Files::readString)
        .containsExactly("first", "second");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cut", "new/parents/cut", "storage/new/cut"})
  void aTruncationDirectoryHasWhatIsCutForGoodBeforeTheCut(String name) throws IOException {
    open();
    commit(1, 1, 10);
    close();
    Files.writeString(dataFile(0, 1), "junk", StandardOpenOption.APPEND);
    Path directory = temp.resolve(name);
    var files = Storage.FileProvider(folder).withTruncationDirectory(directory);

    List<Call> calls =
        disk.during(() -> store = FileStore.open(Storage.Configuration(files), disk, cachedPages));

    assertHoldsModel();
    assertThat(Folders.files(directory, "")).map(Files::readString).containsExactly("junk");
    assertThat(folder.resolve("truncated")).doesNotExist();
    assertThat(
            calls.stream()
                .takeWhile(call -> call.op() != Op.TRUNCATE)
                .filter(call -> call.op() == Op.SYNC)
                .map(Call::path))
        .containsAll(
            Stream.iterate(directory, path -> !path.equals(temp), Path::getParent).toList())
        .contains(name.startsWith("storage") ? folder : temp);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aCommitThatLacksAnyOfItsBlocksOrFilesIsGoneInWhole(int channelCount) throws IOException {
    channels = channelCount;
    largestFile = 70_000;
    open();
    commit(1, 1, 10);
    Map<Long, ByteBuffer> wide = records(1, 220, 1000);
    wide.putAll(records(300, 1, 100_000));
    store.commit(new MapCommit(wide));
    Map<Path, ByteBuffer> image = crash();
    List<Path> files = Folders.files(folder, "channel_");
    assertThat(files).hasSizeGreaterThan(4);
    for (Path file : files) {
      int size = image.get(folder.relativize(file)).remaining();
      for (int offset = size - 1; offset > 100; offset -= 30_000) {
        restore(image);
        Folders.flip(file, offset);
        open();
        assertThat(read(wide.keySet())).isEqualTo(model);
      }
      if (!file.equals(dataFile(0, 1))) {
        restore(image);
        Files.delete(file);
        open();
        assertThat(read(wide.keySet())).isEqualTo(model);
      }
    }
  }

  @Test
  void relaxedCommitsAfterALostOneAreCutFromEveryChannel() throws IOException {
    tearRelaxedCommits();
    open();
    assertThat(read(List.of(3L, 4L, 5L, 6L))).isEmpty();
    commit(10, 1, 10);
    assertHoldsModelForGood();
  }

  @Test
  void recoveryCanBeKilledAtAnyStep() throws IOException {
    tearRelaxedCommits();
    for (Map<Path, ByteBuffer> image : imagesDuring(this::open)) {
      restore(image);
      open();
      assertHoldsModel();
      open();
      assertHoldsModel();
    }
  }

  @Test
  void recoveryMakesWhatItKeepsAndCutsDurable() throws IOException {
    tearRelaxedCommits();
    assertThat(disk.during(this::open))
        .filteredOn(call -> call.op() == Op.SYNC)
        .map(Call::path)
        .contains(dataFile(0, 1), dataFile(1, 2))
        .contains(folder.resolve("channel_0"), folder.resolve("channel_2"));
  }

  @Test
  void aFullDiskStillRecovers() throws IOException {
    tearRelaxedCommits();
    disk.fail(Call::needsSpace);
    open();
    assertHoldsModel();
    disk.heal();
    commit(10, 1, 10);
    assertHoldsModelForGood();
  }

  @Test
  void readOnlySeesTheWholeCommitsAndRepairsNothing() throws IOException {
    tearRelaxedCommits();
    Files.delete(folder.resolve("used.lock"));
    readOnly = true;
    disk.calls.clear();
    open();
    assertHoldsModel();
    assertThatThrownBy(() -> commit(9, 1, 1)).hasMessageContaining("is read-only");
    store.maintain();
    store.flush();
    close();
    assertThat(disk.calls).noneMatch(Call::changes);
    assertThat(folder.resolve("used.lock")).doesNotExist();
  }

  /** Six commits in turn over three channels, of which the third is torn. */
  private void tearRelaxedCommits() throws IOException {
    channels = 3;
    durability = Durability.RELAXED;
    open();
    commit(1, 1, 10);
    commit(2, 1, 10);
    for (int id = 3; id <= 6; id++) {
      store.commit(new MapCommit(records(id, 1, 10)));
    }
    crash();
    Folders.flip(dataFile(2, 3), FileHeader.SIZE + 40);
  }

  @Test
  void theVeryFirstStartCanBeKilledAtAnyStep() throws IOException {
    for (Map<Path, ByteBuffer> image : imagesDuring(this::open)) {
      restore(image);
      model.clear();
      open();
      commit(1, 1, 10);
      assertHoldsModelForGood();
    }
  }

  @Test
  void aCommitAndItsCheckpointCanBeKilledAtAnyStep() throws IOException {
    channels = 2;
    largestFile = TINY_FILES;
    open();
    commit(1, 5, 10);
    store.checkpoint();
    Map<Long, ByteBuffer> before = Map.copyOf(model);
    Runnable work =
        () -> {
          commit(1, 60, 100);
          close();
        };
    List<Map<Long, ByteBuffer>> outcomes = new ArrayList<>();
    for (Map<Path, ByteBuffer> image : imagesDuring(work)) {
      restore(image);
      open();
      outcomes.add(read(model.keySet()));
    }
    assertThat(outcomes).containsOnly(before, model).startsWith(before).endsWith(model);
  }

  /** The files as they were before each change that an action made. */
  private List<Map<Path, ByteBuffer>> imagesDuring(Runnable action) throws IOException {
    Files.createDirectories(folder);
    List<Map<Path, ByteBuffer>> images = Collections.synchronizedList(new ArrayList<>());
    disk.probe(
        call -> {
          if (call.changes()) {
            images.add(Folders.contents(folder));
          }
        });
    action.run();
    disk.heal();
    assertThat(images).hasSizeGreaterThan(5);
    return images;
  }
}
