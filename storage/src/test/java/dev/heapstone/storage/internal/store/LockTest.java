package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.storage.StorageException;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LockTest extends StoreFixture {
  private static final String IN_USE = "is in use";
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  private final List<Process> children = new ArrayList<>();

  @BeforeEach
  void beginAStorage() {
    open();
    commit(1, 1, 10);
    close();
  }

  @AfterEach
  void killChildren() throws InterruptedException {
    for (Process child : children) {
      child.destroyForcibly().waitFor();
    }
  }

  @ParameterizedTest(name = "holder read-only: {0}, second read-only: {1}")
  @CsvSource({"false, false", "false, true", "true, false"})
  void noRefusedOpeningInThisProcessDropsTheLock(boolean holder, boolean second) throws Exception {
    readOnly = holder;
    open();
    // On Windows a link takes a privilege. There, a name in other letters is the same folder.
    Path link =
        OS.WINDOWS.isCurrentOs()
            ? temp.resolve("STORAGE")
            : Files.createSymbolicLink(temp.resolve("link"), folder);
    for (Path path : List.of(folder, link, folder.resolve("../storage"))) {
      assertThatThrownBy(() -> Opener.open(path.toString(), second)).hasMessageContaining(IN_USE);
    }
    try (URLClassLoader loader = anotherLoader()) {
      var open =
          loader.loadClass(Opener.class.getName()).getMethod("open", String.class, boolean.class);
      assertThatThrownBy(() -> open.invoke(null, folder.toString(), second))
          .cause()
          .isNotInstanceOf(StorageException.class)
          .hasMessageContaining(IN_USE);
    }
    assertThat(openInAChild(second)).contains(IN_USE);
    assertHoldsModel();
  }

  @Test
  void anotherProcessHoldsTheFolderUntilItIsKilled() throws Exception {
    assertThat(openInAChild(false)).isEqualTo("opened");
    for (boolean mode : List.of(true, false)) {
      readOnly = mode;
      assertThatThrownBy(this::open).hasMessageContaining(folder + " " + IN_USE);
    }
    killChildren();
    open();
    assertHoldsModel();
  }

  @Test
  void readersShareTheFolderUntilTheLastHasClosed() throws Exception {
    readOnly = true;
    open();
    FileStore second = Opener.open(folder.toString(), true);
    second.close();
    second.close();
    assertThat(openInAChild(false)).contains(IN_USE);
    assertThat(openInAChild(true)).isEqualTo("opened");
    killChildren();
    close();
    assertThat(openInAChild(false)).isEqualTo("opened");
  }

  @ParameterizedTest(name = "holder read-only: {0}")
  @ValueSource(booleans = {false, true})
  @DisabledOnOs(OS.WINDOWS)
  void deletingTheLockFileLetsNoOtherWriterIn(boolean holder) throws Exception {
    readOnly = holder;
    open();
    if (holder) {
      // Another reader in this process opens and closes the manifest.
      Opener.open(folder.toString(), true).close();
    } else {
      // The lock moves to the new manifest.
      commit(2, 1, 10);
      store.checkpoint();
    }
    Files.delete(folder.resolve("used.lock"));

    assertThatThrownBy(() -> Opener.open(folder.toString(), false)).hasMessageContaining(IN_USE);
    assertThat(openInAChild(false)).contains(IN_USE);

    if (!holder) {
      commit(3, 1, 10);
    }
    open();
    assertHoldsModel();
  }

  /** On Linux and macOS this ends the process's locks. */
  private void readAllFiles() throws IOException {
    Folders.contents(folder);
    Files.readAllBytes(folder.resolve("used.lock"));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWriterThatHasReadItsOwnFilesTakesItsLockAgain() throws Exception {
    open();
    readAllFiles();
    // Starting a JVM takes longer than the lock counts as fresh.
    assertThat(openInAChild(true)).isEqualTo("opened");
    killChildren();
    commit(2, 1, 10);
    assertThat(openInAChild(false)).contains(IN_USE);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWriterThatHasReadItsOwnFilesStopsIfAnotherHasGotIn() throws Exception {
    open();
    readAllFiles();
    assertThat(openInAChild(false)).isEqualTo("opened");
    assertThatThrownBy(() -> commit(2, 1, 10)).hasMessageContaining("Another process has opened");
    killChildren();
    open();
    assertHoldsModel();
  }

  @Test
  @EnabledOnOs(OS.WINDOWS)
  void windowsLetsNobodyDeleteAWritersLockFile() {
    open();
    assertThatThrownBy(() -> Files.delete(folder.resolve("used.lock")))
        .isInstanceOf(IOException.class);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWriterWhoseLockFileIsReplacedSpillsNoIndexPage() throws IOException {
    cachedPages = 2;
    open();
    commit(1, 4 * PAGE, 1);
    Files.delete(folder.resolve("used.lock"));
    Files.createFile(folder.resolve("used.lock"));

    assertThat(disk.during(this::assertHoldsModel)).noneMatch(ProbedDisk.Call::changes);

    assertThatThrownBy(() -> commit(1, 1, 1)).hasMessageContaining("was deleted or replaced");
    open();
    assertHoldsModel();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void noDescriptorOutlivesACloseARefusalOrAFailedStart() throws IOException {
    try (FileStore real = Opener.open(folder.toString(), false)) {
      real.commit(new MapCommit(records(1, 1, 10)));
      List<Path> held = descriptors();
      assertThatThrownBy(this::open).hasMessageContaining(IN_USE);
      assertThat(descriptors()).isNotEmpty().containsExactlyInAnyOrderElementsOf(held);
    }
    assertThat(descriptors()).isEmpty();
    Files.delete(dataFile(0, 1));
    assertThatThrownBy(this::open).hasMessageContaining("is missing");
    assertThat(descriptors()).isEmpty();
  }

  /** What this process has open in the storage's folder. */
  private List<Path> descriptors() throws IOException {
    List<Path> targets = new ArrayList<>();
    for (File link : new File("/proc/self/fd").listFiles()) {
      targets.add(link.getCanonicalFile().toPath());
    }
    Path real = folder.toRealPath();
    return targets.stream().filter(target -> target.startsWith(real)).toList();
  }

  private static URLClassLoader anotherLoader() throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : CLASS_PATH.split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  /** The child's answer. If it has opened the storage, it holds it until it is killed. */
  private String openInAChild(boolean asReader) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(
                java, "-cp", CLASS_PATH, Opener.class.getName(), folder.toString(), "" + asReader)
            .start();
    children.add(child);
    return child.inputReader().readLine();
  }
}
