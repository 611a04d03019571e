package dev.heapstone.storage.internal.housekeeping;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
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
        Housekeeper.start(
            List.of(
                Housekeeper.Duty.every(Duration.ofMillis(1), failingOnce),
                Housekeeper.Duty.every(Duration.ofMillis(1), rounds::countDown)));
    rounds.await();
    housekeeper.close();
    assertThat(thread.get().isDaemon()).isTrue();
    assertThat(thread.get().isAlive()).isFalse();
  }

  @Test
  void goesOnAfterAnErrorOutsideTheWork() throws InterruptedException {
    AtomicBoolean hasFailed = new AtomicBoolean();
    CountDownLatch done = new CountDownLatch(1);
    BooleanSupplier failingOnce =
        () -> {
          if (!hasFailed.getAndSet(true)) {
            throw new OutOfMemoryError("expected by this test");
          }
          return false;
        };
    Housekeeper housekeeper =
        Housekeeper.start(List.of(new Housekeeper.Duty(1_000_000, failingOnce, done::countDown)));
    assertThat(done.await(1, TimeUnit.MINUTES)).isTrue();
    housekeeper.close();
  }

  @Test
  void closeDoesNotWaitForTheInterval() {
    AtomicInteger steps = new AtomicInteger();
    Housekeeper.start(List.of(Housekeeper.Duty.every(Duration.ofDays(1), steps::incrementAndGet)))
        .close();
    assertThat(steps).hasValue(0);
  }

  @Test
  void urgentWorkDoesNotWaitForTheInterval() throws InterruptedException {
    AtomicBoolean urgent = new AtomicBoolean();
    CountDownLatch rounds = new CountDownLatch(3);
    try (Housekeeper housekeeper =
        Housekeeper.start(
            List.of(
                new Housekeeper.Duty(
                    Long.MAX_VALUE,
                    () -> urgent.get() && rounds.getCount() > 0,
                    rounds::countDown)))) {
      urgent.set(true);
      housekeeper.wake();
      assertThat(rounds.await(1, TimeUnit.MINUTES)).isTrue();
    }
  }
}
