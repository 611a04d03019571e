package dev.heapstone.storage.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.Head;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.internal.disk.FusedDisk;
import dev.heapstone.storage.internal.disk.RealDisk;
import dev.heapstone.storage.internal.store.FileStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileFormatPageTest {
  private static final Path PAGE = Path.of("../docs/file-format.md");

  @Test
  void theExampleIsWhatThePageSays(@TempDir Path path) throws IOException {
    byte[] bytes = example();
    FileHeader header = FileHeader.parse(bytes, PAGE);
    Folder folder = new Folder(new FusedDisk(new RealDisk()), path, header.storageId());
    try (FolderLock lock = FolderLock.take(new FusedDisk(new RealDisk()), path, false)) {
      new Manifest(header.storageId(), 1, LogState.EMPTY, null).write(folder, lock);
    }
    Files.createDirectory(folder.channel(0));
    Path file = Files.write(path.resolve("channel_0/channel_0_1.dat"), bytes);

    try (FileStore store =
        FileStore.open(Storage.Configuration(Storage.FileProvider(path)), new RealDisk())) {
      assertThat(Root.APPLICATION.read(store.source())).isEqualTo(1);
      assertThat(Catalog.readDefinitions(store)).containsOnlyKeys(3);
      assertThat(Catalog.readDefinitions(store).get(3))
          .hasToString("Note [java.lang.String text, int stars, Note next]");
      assertThat(note(store, 1)).containsExactly("hi", 4L, 2L);
      assertThat(note(store, 2)).containsExactly(null, -1L, 0L);
    }
    assertThat(file).hasBinaryContent(bytes);
  }

  /** Each line is an offset, bytes, a bar and a remark. */
  private static byte[] example() throws IOException {
    ByteSink bytes = new ByteSink(256);
    List<String> lines = Files.readAllLines(PAGE);
    for (int at = lines.indexOf("```hex") + 1; !lines.get(at).equals("```"); at++) {
      String line = lines.get(at);
      String[] columns = line.substring(0, line.indexOf('|')).trim().split(" +", 2);
      assertThat(Integer.parseInt(columns[0])).as(line).isEqualTo(bytes.size());
      byte[] row = HexFormat.ofDelimiter(" ").parseHex(columns[1]);
      bytes.writeBytes(row, 0, row.length);
    }
    return bytes.toArray();
  }

  /** The text, the stars and the id of the next note. */
  private static List<Object> note(FileStore store, long id) {
    ByteSource in = new ByteSource();
    assertThat(store.source().read(id, in)).isTrue();
    assertThat(in.readUnsigned()).isEqualTo(3);
    long head = in.readUnsigned();
    List<Object> fields =
        Arrays.asList(
            head == Head.NULL ? null : Values.read(head, in),
            in.readSigned(),
            References.inField(FieldKind.REFERENCE, id, in));
    assertThat(in.remaining()).isZero();
    return fields;
  }
}
