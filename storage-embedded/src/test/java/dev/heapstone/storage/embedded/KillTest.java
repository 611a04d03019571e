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

    /** Replaced by each commit, which leaves garbage. */
    Lazy<int[]> latest;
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
                  .setHousekeepingController(Storage.HousekeepingController(1, 1_000_000))
                  .setDataFileEvaluator(Storage.DataFileEvaluator(16 << 10, 64 << 10, 0.9)));
      while (!System.out.checkError()) {
        ledger.pages.add(Lazy.Reference(page(ledger.commits)));
        ledger.latest = Lazy.Reference(page(-ledger.commits));
        ledger.mirror.value = ++ledger.commits;
        storage.storeAll(ledger, ledger.pages, ledger.mirror);
        if (ledger.commits % 8 == 0) {
          System.gc();
        }
        System.out.println(
            "acknowledged "
                + ledger.commits
                + " "
                + storage.createStorageStatistics().rewrittenDataLength());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Durability.class)
  void aKilledProcessLosesNoAcknowledgedCommit(Durability durability) throws Exception {
    Random random = new Random(1);
    for (int kill = 0; kill < Integer.getInteger("kills", 4); kill++) {
      int acknowledged = writeUntilKilled(durability, 1 + kill % 4, 5 + random.nextInt(30));

      EmbeddedStorageManager storage = reopen();
      Ledger ledger = storage.root();
      assertThat(ledger.commits)
          .isBetween(acknowledged, acknowledged + 1)
          .isEqualTo(ledger.mirror.value)
          .isEqualTo(ledger.pages.size());
      for (int i = 0; i < ledger.commits; i++) {
        assertThat(Arrays.mismatch(ledger.pages.get(i).get(), page(i))).isEqualTo(-1);
      }
      assertThat(Arrays.mismatch(ledger.latest.get(), page(1 - ledger.commits))).isEqualTo(-1);
      assertThat(storage.verify()).isEmpty();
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
        String[] words = line.split(" ", -1);
        acknowledged = Integer.parseInt(words[1]);
        // Count only once housekeeping is at work.
        if (!words[2].equals("0") && --commits == 0) {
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
