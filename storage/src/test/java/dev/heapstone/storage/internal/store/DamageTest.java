package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.log.FileHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DamageTest extends StoreFixture {
  /** A block with one record of ten bytes. */
  private static final int BLOCK = 49;

  interface Tampering {
    void apply(Path file, Path sameFileOfAnotherStorage) throws IOException;
  }

  static Stream<Arguments> faults() {
    Tampering newer = (file, other) -> raiseVersion(file);
    Tampering deleted = (file, other) -> Files.delete(file);
    Tampering text = (file, other) -> Files.writeString(file, "Dear diary, ".repeat(5));
    Tampering swapped = (file, other) -> Files.write(file, Files.readAllBytes(other));
    String data = "channel_0/channel_0_1.dat";
    String manifest = "manifest-2";
    return Stream.of(
        arguments(data, newer, data + " is too new: it has format 2"),
        arguments(data, deleted, data + " is missing"),
        arguments(data, text, data + " is foreign: Heapstone did not write it"),
        arguments(data, swapped, data + " is foreign: it belongs to storage"),
        arguments(data, flipAt(3), data + " is damaged at offset 0"),
        arguments(data, flipAt(36 + BLOCK + 4), data + " is damaged at offset 85"),
        arguments(data, cutTo(100), data + " is damaged at offset 100"),
        arguments(data, cutTo(3), data + " is damaged at offset 3"),
        arguments(manifest, newer, manifest + " is too new: it has format 2"),
        arguments(manifest, deleted, "manifest-N is missing"),
        arguments(manifest, text, manifest + " is foreign: Heapstone did not write it"),
        arguments(manifest, swapped, data + " is foreign: it belongs to storage"),
        arguments(manifest, flipAt(45), manifest + " is damaged at offset 36"),
        arguments(manifest, cutTo(36), manifest + " is damaged at offset 36"),
        arguments(manifest, cutTo(3), manifest + " is damaged at offset 0"),
        arguments(manifest, cutTo(0), manifest + " is damaged at offset 0"));
  }

  private static Tampering flipAt(int offset) {
    return (file, other) -> Folders.flip(file, offset);
  }

  private static Tampering cutTo(int length) {
    return (file, other) -> Folders.cut(file, length);
  }

  private static void raiseVersion(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(8, 2);
    header.putInt(32, FileHeader.checksum(bytes, 0, 32));
    Files.write(file, bytes);
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("faults")
  void eachFaultHasItsMessageAndChangesNothing(String name, Tampering tampering, String message)
      throws IOException {
    Path other = temp.resolve("other");
    try (FileStore another = FileStore.open(configuration(other), disk)) {
      another.commit(new MapCommit(records(1, 1, 10)));
    }
    commitSingly(3);
    close();
    tampering.apply(folder.resolve(name), other.resolve(name));
    assertReported(message);
  }

  @Test
  void aRenamedFileIsForeign() throws IOException {
    commitSingly(1);
    close();
    Files.copy(dataFile(0, 1), dataFile(0, 2));
    assertReported("channel_0_2.dat is foreign: it was written as file number 1");
  }

  @Test
  void aBreakAtAnyByteBeforeTheDurableCommitIsDamage() throws IOException {
    commitSingly(3);
    Map<Path, ByteBuffer> image = crash();
    for (int offset = 0; offset < FileHeader.SIZE + 2 * BLOCK; offset++) {
      restore(image);
      Folders.flip(dataFile(0, 1), offset);
      int start = offset < FileHeader.SIZE ? 0 : offset - (offset - FileHeader.SIZE) % BLOCK;
      assertReported("channel_0_1.dat is damaged at offset " + start + ":");
    }
  }

  @Test
  void damageIsNotBlamedOnATornTailInAnotherChannel() throws IOException {
    channels = 2;
    commitSingly(5);
    crash();
    Folders.cut(dataFile(0, 1), FileHeader.SIZE + 3 * BLOCK - 1);
    Folders.flip(dataFile(1, 2), FileHeader.SIZE + 40);
    assertReported("channel_1_2.dat is damaged at offset 36: commit 2 was durable");
  }

  @Test
  void aLostFileThatNoManifestListsIsMissedByLaterCommits() throws IOException {
    channels = 2;
    commitSingly(3);
    crash();
    Files.delete(dataFile(1, 2));
    assertReported("is missing or cut short: commit 2 was durable");
  }

  @Test
  void aFlippedByteAnywhereIsReportedOrHarmless() throws IOException {
    commitSingly(2);
    commit(-2, 2, 5);
    close();
    Map<Path, ByteBuffer> image = Folders.contents(folder);
    for (Path file : Folders.files(folder, "")) {
      for (int offset = 0; offset < image.get(folder.relativize(file)).remaining(); offset++) {
        restore(image);
        Folders.flip(file, offset);
        if (file.endsWith("index-1")) {
          open();
          assertHoldsModel();
        } else {
          assertReported(folder.relativize(file) + " is damaged at offset");
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"100, 36", "40000, 32841", "70000, 65646"})
  void damageInAnyPieceOfALargeRecordSparesTheOthers(int offset, int block) throws IOException {
    open();
    store.commit(new MapCommit(records(1, 1, 70_000)));
    commit(2, 1, 10);
    Folders.flip(dataFile(0, 1), offset);
    assertThatThrownBy(() -> read(List.of(1L)))
        .hasMessageContaining("channel_0_1.dat is damaged at offset " + block + ":");
    assertHoldsModel();
  }

  @Test
  void readOnlyBeginsNoStorage() throws IOException {
    readOnly = true;
    assertThatThrownBy(this::open).hasMessageContaining("There is no storage in " + folder);
    assertThat(folder).doesNotExist();
    Files.createFile(Files.createDirectory(folder).resolve("notes.txt"));
    assertReported("There is no storage in");
  }

  @Test
  void aFileCannotBeTheFolder() throws IOException {
    Files.createFile(folder);
    assertThatThrownBy(this::open).hasMessageContaining("Cannot open the storage in " + folder);
  }

  private void commitSingly(int count) {
    open();
    for (int id = 1; id <= count; id++) {
      commit(id, 1, 10);
    }
  }

  /** At the start, or at the latest when the record is read. */
  private void assertReported(String message) throws IOException {
    Map<Path, ByteBuffer> before = Folders.contents(folder);
    Throwable thrown =
        catchThrowable(
            () -> {
              open();
              assertHoldsModel();
            });
    assertThat(thrown).isInstanceOf(StorageException.class).hasMessageContaining(folder.toString());
    assertThat(thrown.getMessage().replace('\\', '/')).contains(message.replace('\\', '/'));
    close();
    assertThat(Folders.contents(folder)).isEqualTo(before);
  }
}
