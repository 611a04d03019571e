package dev.heapstone.storage.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KillTest extends StorageTestBase {
  /** Each commit changes three objects that must agree. */
  static final class Ledger {
    int commits;
    final List<Lazy<int[]>> pages = new ArrayList<>();
    final Box<Integer> mirror = new Box<>(0);
  }

  private static int[] page(int number) {
    return new Random(number).ints(number % 3 == 0 ? 50_000 : 10).toArray();
  }

  static final class Writer {
    public static void main(String[] args) {
      Ledger ledger = new Ledger();
      var storage =
          EmbeddedStorage.start(
              ledger,
              Storage.ConfigurationBuilder()
                  .setStorageFileProvider(Storage.FileProvider(Path.of(args[0])))
                  .setDurability(Durability.valueOf(args[1]))
                  .setChannelCountProvider(Storage.ChannelCountProvider(Integer.parseInt(args[2])))
                  .setDataFileEvaluator(Storage.DataFileEvaluator(1024, 64 << 10)));
      while (!System.out.checkError()) {
        ledger.pages.add(Lazy.Reference(page(ledger.commits)));
        ledger.mirror.value = ++ledger.commits;
        storage.storeAll(ledger, ledger.pages, ledger.mirror);
        System.out.println("acknowledged " + ledger.commits);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Durability.class)
  void aKilledProcessLosesNoAcknowledgedCommit(Durability durability) throws Exception {
    Random random = new Random(1);
    for (int channels = 1; channels <= 4; channels++) {
      int acknowledged = writeUntilKilled(durability, channels, 5 + random.nextInt(30));

      EmbeddedStorageManager storage = reopen();
      Ledger ledger = storage.root();
      assertThat(ledger.commits)
          .isBetween(acknowledged, acknowledged + 1)
          .isEqualTo(ledger.mirror.value)
          .isEqualTo(ledger.pages.size());
      for (int i = 0; i < ledger.commits; i++) {
        assertThat(Arrays.mismatch(ledger.pages.get(i).get(), page(i))).isEqualTo(-1);
      }
      storage.shutdown();
    }
  }

  private int writeUntilKilled(Durability durability, int channels, int commits) throws Exception {
    Process writer =
        Jvm.launch(Jvm.current(), List.of(), Writer.class, folder(), durability, channels);
    try (BufferedReader output = writer.inputReader(UTF_8)) {
      int acknowledged = 0;
      for (String line; (line = output.readLine()) != null; ) {
        assertThat(line).startsWith("acknowledged ");
        acknowledged = Integer.parseInt(line.substring("acknowledged ".length()));
        if (--commits == 0) {
          // Unlike Process.destroyForcibly, this leaves the output open.
          writer.toHandle().destroyForcibly();
        }
      }
      assertThat(commits).isNotPositive();
      return acknowledged;
    } finally {
      writer.destroyForcibly().waitFor();
    }
  }
}
