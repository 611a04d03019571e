package dev.heapstone.storage.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class HousekeeperTest {
  @Test
  void goesOnAfterAFailureAndAnInterruptAndEndsOnClose() throws InterruptedException {
    AtomicReference<Thread> thread = new AtomicReference<>();
    CountDownLatch rounds = new CountDownLatch(3);
    Runnable failingOnce =
        () -> {
          if (thread.getAndSet(Thread.currentThread()) == null) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("expected by this test");
          }
        };
    Housekeeper housekeeper =
        Housekeeper.start(Duration.ofMillis(1), List.of(failingOnce, rounds::countDown));
    rounds.await();
    housekeeper.close();
    assertThat(thread.get().isDaemon()).isTrue();
    assertThat(thread.get().isAlive()).isFalse();
  }

  @Test
  void closeDoesNotWaitForTheInterval() {
    AtomicInteger steps = new AtomicInteger();
    Housekeeper.start(Duration.ofDays(1), List.of(steps::incrementAndGet)).close();
    assertThat(steps).hasValue(0);
  }
}
