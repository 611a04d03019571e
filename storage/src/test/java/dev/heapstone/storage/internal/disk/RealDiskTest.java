package dev.heapstone.storage.internal.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.SyncFailedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only the real disk can show. Linux answers the sync of a named pipe with EINVAL. */
class RealDiskTest {
  private final Disk disk = new RealDisk();
  @TempDir Path folder;

  private Path pipe() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    return pipe;
  }

  /** Only {@code FileDescriptor.sync}, which is too weak on macOS, throws a SyncFailedException. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aFileIsSyncedThroughAChannelAndARefusalCounts() throws Exception {
    try (DiskFile file = disk.open(pipe(), Disk.Mode.WRITE)) {
      assertThatThrownBy(file::sync)
          .isInstanceOf(IOException.class)
          .isNotInstanceOf(SyncFailedException.class);
    }
  }

  @Test
  void aSyncIgnoresAnInterruptAndStartsNoThread() throws IOException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    try (DiskFile file = disk.open(folder.resolve("file"), Disk.Mode.CREATE)) {
      Thread.currentThread().interrupt();
      for (int i = 0; i < 2; i++) {
        file.write(i, new byte[1], 0, 1);
        file.sync();
        disk.syncDirectory(folder);
      }
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(Files.size(folder.resolve("file"))).isEqualTo(2);
    assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(before);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFileSystemMayRefuseToSyncADirectory() throws Exception {
    Path pipe = pipe();
    // Without a writer, opening a pipe would wait.
    DiskFile writer = disk.open(pipe, Disk.Mode.WRITE);
    try (writer) {
      assertThatCode(() -> disk.syncDirectory(pipe)).doesNotThrowAnyException();
    }
  }

  @Test
  void anErrorOfTheDeviceIsNeitherARefusalNorALackOfDescriptors() {
    assertThat(SystemErrors.isUnsupportedSync(new IOException("Input/output error"))).isFalse();
    assertThat(SystemErrors.isUnsupportedSync(new IOException("No space left on device")))
        .isFalse();
    IOException broken = new FileSystemException("file", null, "Input/output error");
    assertThat(SystemErrors.ofOpening(broken)).isSameAs(broken);
    assertThat(SystemErrors.ofOpening(new FileNotFoundException("file (Too many open files)")))
        .isInstanceOf(NoDescriptorException.class);
  }

  @Test
  @EnabledOnOs(OS.WINDOWS)
  void theRootOfADriveNeedsNoSync() {
    assertThatCode(() -> disk.syncDirectory(folder.getRoot())).doesNotThrowAnyException();
  }
}
