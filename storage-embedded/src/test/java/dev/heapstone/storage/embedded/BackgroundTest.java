package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.StorageDataFileEvaluator;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.StorageStatisticsMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

/** Housekeeping as applications meet it: on its own thread, on the real disk. */
class BackgroundTest extends StorageTestBase {
  private EmbeddedStorageManager startBusy(Object root, StorageDataFileEvaluator evaluator) {
    return start(
        EmbeddedStorage.Foundation(
                configuration()
                    .setDurability(Durability.RELAXED)
                    .setChannelCountProvider(Storage.ChannelCountProvider(2))
                    .setHousekeepingController(Storage.HousekeepingController(1, 1_000_000))
                    .setDataFileEvaluator(evaluator))
            .setRoot(root));
  }

  /** The test's own timeout ends the wait. */
  private static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(5);
    }
  }

  @Test
  void spaceComesBackWithoutACall() throws Exception {
    Box<byte[]> root = new Box<>(new byte[100_000]);
    EmbeddedStorageManager storage = startBusy(root, Storage.DataFileEvaluator(1024, 4096));
    WeakReference<Object> dropped = new WeakReference<>(root.value);
    root.value = null;
    storage.store(root);
    awaitCollection(dropped);
    await(() -> storage.createStorageStatistics().totalDataLength() < 4096);
    storage.shutdown();
    assertThat(logSize()).isLessThan(4096);
    assertThat(EmbeddedStorage.verify(folder())).isEmpty();
  }

  @Test
  void threadsStoreLoadAndVerifyWhileFilesAreDissolved() {
    List<Box<Lazy<Box<Lazy<int[]>>>>> slots =
        Stream.generate(() -> new Box<Lazy<Box<Lazy<int[]>>>>(null)).limit(3).toList();
    EmbeddedStorageManager storage = startBusy(slots, Storage.DataFileEvaluator(1024, 8192));
    together(
        3,
        thread -> {
          Box<Lazy<Box<Lazy<int[]>>>> slot = slots.get(thread);
          for (int round = 0; round < 1500; round++) {
            int[] numbers = new int[100];
            numbers[0] = round;
            Lazy<int[]> kept = Lazy.Reference(numbers);
            slot.value = Lazy.Reference(new Box<>(kept));
            storage.store(slot);
            slot.value.clear();
            kept.clear();
            if (round % 150 == 50 * thread) {
              System.gc();
              storage.issueFullGarbageCollection();
              assertThat(storage.verify()).isEmpty();
            }
            assertThat(slot.value.get().value.get()[0]).isEqualTo(round);
          }
        });
    assertThat(storage.createStorageStatistics().rewrittenDataLength()).isPositive();
  }

  @Test
  void aShutdownEndsARequestAndWaitsForNoMoreThanAStep() throws Exception {
    CompletableFuture<Void> inside = new CompletableFuture<>();
    CompletableFuture<Void> goOn = new CompletableFuture<>();
    HookedDisk disk = new HookedDisk();
    Box<byte[]> root = new Box<>(new byte[500]);
    EmbeddedStorageManager storage =
        start(
            disk.foundation(
                    configuration()
                        .setHousekeepingController(Storage.HousekeepingController(1000, 0)))
                .setRoot(root));
    storage.store(root);
    disk.beforeNextWrite(
        () -> {
          inside.complete(null);
          goOn.join();
        });
    CompletableFuture<Void> request = inThread(storage::issueFullFileCheck);
    inside.join();
    Thread stopping = new Thread(storage::shutdown);
    stopping.start();
    await(() -> stopping.getState() == Thread.State.WAITING);
    goOn.complete(null);
    stopping.join();
    assertThatThrownBy(request::join).hasMessageContaining("shut down");
    assertThat(reopenedRoot(root).value).hasSize(500);
  }

  @Test
  void jmxShowsTheStatisticsWhileTheStorageRuns() throws Exception {
    EmbeddedStorageManager storage = start(new Box<>("text"));
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName name =
        new ObjectName(
            "dev.heapstone:type=Storage,directory=" + ObjectName.quote(folder().toString()));
    await(() -> server.isRegistered(name));
    StorageStatisticsMXBean bean = JMX.newMXBeanProxy(server, name, StorageStatisticsMXBean.class);
    StorageRawFileStatistics statistics = storage.createStorageStatistics();
    assertThat(
            List.of(
                bean.getFileCount(),
                bean.getLiveDataLength(),
                bean.getTotalDataLength(),
                bean.getCommittedDataLength(),
                bean.getRewrittenDataLength()))
        .containsExactly(
            1L, statistics.liveDataLength(), logSize(), statistics.committedDataLength(), 0L);
    assertThat(bean.getChannels()).containsExactly(statistics.channelStatistics().get(0));
    assertThat(bean.createTypeStatistics()).isEqualTo(storage.createTypeStatistics());
    storage.shutdown();
    assertThat(server.isRegistered(name)).isFalse();
  }
}
