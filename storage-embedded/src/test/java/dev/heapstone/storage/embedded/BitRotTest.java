package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.embedded.Model.Node;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Harms a small closed storage in every way. What it then gives is right, or an error that names
 * the file.
 */
class BitRotTest {
  private static SimulatedDisk sound;
  private static Model model;

  /** Has two channels, gaps, dissolved files, freed ids and a checkpoint. */
  @BeforeAll
  static void fill() {
    sound = new SimulatedDisk(1);
    for (int round = 0; round < 3; round++) {
      try (Manager storage =
          Simulation.start(
              sound,
              Simulation.configuration()
                  .setChannelCountProvider(Storage.ChannelCountProvider(2)))) {
        storage.issueFullGarbageCollection();
        storage.issueFullFileCheck();
        Node root = storage.ensureRoot(() -> new Node(Model.ROOT));
        for (int i = 0; i < 4; i++) {
          Node node = new Node(2 + 4 * round + i);
          node.ballast = new byte[100 * i];
          node.left = i % 2 == 0 ? Lazy.get(root.child) : root.left;
          root.left = i % 2 == 0 ? node : root.left;
          root.child = Lazy.Reference(node);
          root.childName = node.name;
          storage.store(root);
        }
        model = Model.of(root);
      }
    }
  }

  static List<Path> files() {
    return List.copyOf(sound.files(Simulation.FOLDER).keySet());
  }

  @ParameterizedTest
  @MethodSource("files")
  void everyFlipEveryCutAndTheLossOfAFile(Path file) {
    byte[] content = sound.content(file);
    check(file, null, "deleted");
    for (int at = 0; at < content.length; at++) {
      byte[] flipped = content.clone();
      flipped[at] ^= (byte) (1 << (at % 8));
      check(file, flipped, "flipped at " + at);
      check(file, Arrays.copyOf(content, at), "cut at " + at);
    }
  }

  private static void check(Path file, byte[] content, String harm) {
    SimulatedDisk disk = sound.afterKill();
    disk.tamper(file, content);
    String name = file.getFileName().toString();
    boolean isNeeded = name.startsWith("manifest") || name.endsWith(".dat");
    try (Manager storage = Simulation.start(disk, Simulation.configuration())) {
      Model.of(storage.root()).checkIsOneOf(List.of(model));
      // The harm is to a gap, or to what can be made again.
      assertThat(storage.verify().stream().map(StorageFinding::file).distinct())
          .as(harm)
          .isEqualTo(isNeeded ? List.of(file) : List.of());
    } catch (StorageException | PersistenceException e) {
      assertThat(isNeeded).as(harm + ": " + e).isTrue();
      assertThat(e)
          .as(harm)
          .hasMessageContaining(
              content == null && name.startsWith("manifest") ? "manifest-" : name);
    }
    assertThat(disk.openFiles).isZero();
  }
}
