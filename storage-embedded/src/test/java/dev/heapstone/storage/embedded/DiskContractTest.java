package dev.heapstone.storage.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.Disk.Mode;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.disk.DiskLock;
import dev.heapstone.storage.internal.disk.RealDisk;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What the engine relies on, on the real disk and on the simulated one. */
@ParameterizedClass(name = "simulated: {0}")
@ValueSource(booleans = {false, true})
class DiskContractTest {
  private final boolean simulated;
  private final Disk disk;
  private Path folder;
  private Path file;

  DiskContractTest(boolean simulated) {
    this.simulated = simulated;
    disk = simulated ? new SimulatedDisk(1) : new RealDisk();
  }

  @BeforeEach
  void makeFolder(@TempDir Path temporary) throws IOException {
    folder = (simulated ? Simulation.FOLDER : temporary).resolve("a/b");
    file = folder.resolve("file");
    disk.createDirectories(folder);
  }

  private void create(Path path, String content) throws IOException {
    try (DiskFile open = disk.open(path, Mode.CREATE)) {
      open.write(0, ("." + content).getBytes(UTF_8), 1, content.length());
      open.sync();
    }
    disk.syncDirectory(path.getParent());
  }

  private String read(Path path, long position) throws IOException {
    try (DiskFile open = disk.open(path, Mode.READ)) {
      byte[] bytes = new byte[100];
      return new String(bytes, 1, open.read(position, bytes, 1, 99), UTF_8);
    }
  }

  @Test
  void aReadIsShortOnlyAtTheEnd() throws IOException {
    create(file, "abcdef");
    assertThat(List.of(read(file, 0), read(file, 4), read(file, 6), read(file, 50)))
        .containsExactly("abcdef", "ef", "", "");
  }

  @Test
  void writesOverwriteExtendAndLeaveZeros() throws IOException {
    create(file, "abcdef");
    try (DiskFile open = disk.open(file, Mode.WRITE)) {
      open.truncate(4);
      open.write(1, new byte[] {'X'}, 0, 1);
      open.write(6, new byte[] {'Y'}, 0, 1);
    }
    assertThat(read(file, 0)).isEqualTo("aXcd\0\0Y");
    assertThat(disk.size(file)).isEqualTo(7);
  }

  @Test
  void whatIsMissingOrThereAlreadyIsRefused() throws IOException {
    assertThatThrownBy(() -> disk.open(file, Mode.READ)).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> disk.open(file, Mode.WRITE)).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> disk.size(file)).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> disk.rename(file, folder.resolve("to")))
        .isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(() -> disk.createDirectory(file.resolve("deeper")))
        .isInstanceOf(NoSuchFileException.class);
    assertThat(disk.list(file)).isEmpty();
    disk.delete(file);
    create(file, "a");
    assertThatThrownBy(() -> disk.open(file, Mode.CREATE))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThatThrownBy(() -> disk.createDirectory(file)).isInstanceOf(NotDirectoryException.class);
    assertThatThrownBy(() -> disk.list(file)).isInstanceOf(NotDirectoryException.class);
  }

  @Test
  void aHandleThatIsClosedOrOnlyReadsCannotWrite() throws IOException {
    DiskFile closed = disk.open(file, Mode.CREATE);
    closed.close();
    assertThatThrownBy(() -> closed.write(0, new byte[1], 0, 1)).isInstanceOf(IOException.class);
    try (DiskFile reading = disk.open(file, Mode.READ)) {
      assertThatThrownBy(() -> reading.write(0, new byte[1], 0, 1)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void namesMoveAndGo() throws IOException {
    create(file, "a");
    create(folder.resolve("other"), "b");
    disk.createDirectory(folder);
    disk.rename(file, folder.resolveSibling("moved"));
    assertThat(disk.list(folder.getParent())).containsExactlyInAnyOrder("b", "moved");
    assertThat(read(folder.resolveSibling("moved"), 0)).isEqualTo("a");
    disk.delete(folder.resolve("other"));
    assertThat(disk.list(folder)).isEmpty();
  }

  @Test
  void aLockHasOneWriterOrManyReaders() throws IOException {
    try (Closeable writer = disk.lock(file, false)) {
      assertThat(writer).isNotNull();
      assertThat(disk.lock(file, false)).isNull();
      assertThat(disk.lock(file, true)).isNull();
    }
    try (Closeable one = disk.lock(file, true);
        Closeable other = disk.lock(file, true)) {
      assertThat(Arrays.asList(one, other)).doesNotContainNull();
      assertThat(disk.lock(file, false)).isNull();
    }
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it lets nobody delete the file")
  void aLockTellsWhatHasBecomeOfItsFile() throws IOException {
    try (DiskLock lock = disk.lock(file, false)) {
      assertThat(lock.state()).isEqualTo(DiskLock.State.IN_PLACE);
      disk.delete(file);
      assertThat(lock.state()).isEqualTo(DiskLock.State.DELETED);
      assertThat(lock.restore()).isTrue();
      assertThat(lock.state()).isEqualTo(DiskLock.State.IN_PLACE);
      assertThat(disk.lock(file, true)).isNull();
      disk.delete(file);
      create(file, "");
      assertThat(lock.state()).isEqualTo(DiskLock.State.REPLACED);
      assertThat(lock.restore()).isFalse();
    }
  }

  @Test
  void aFileThatIsLockedAlsoCanBeReadAndDeleted() throws IOException {
    Path other = folder.resolve("other");
    create(other, "abc");
    try (DiskLock lock = disk.lock(file, false);
        Closeable also = lock.lockAlso(other)) {
      assertThat(also).isNotNull();
      assertThat(read(other, 0)).isEqualTo("abc");
      disk.delete(other);
    }
    assertThat(disk.list(folder)).containsExactly("file");
  }

  @Test
  void allParallelStepsRunThoughOneFails() {
    Set<Integer> ran = ConcurrentHashMap.newKeySet();
    assertThatThrownBy(
            () ->
                disk.inParallel(
                    3,
                    step -> {
                      ran.add(step);
                      if (step == 1) {
                        throw new IOException("expected");
                      }
                    }))
        .hasMessage("expected");
    assertThat(ran).containsExactly(0, 1, 2);
  }
}
