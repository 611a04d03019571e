package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FailedLoadTest extends StorageTestBase {
  private static volatile Runnable whileBuilding = () -> {};

  record Hooked(Box<String> part) {
    Hooked {
      whileBuilding.run();
    }
  }

  private EmbeddedStorageManager storage;
  private Lazy<Box<Hooked>> lazy;

  @BeforeEach
  void storeBehindALazy() {
    start(Lazy.Reference(new Box<>(new Hooked(new Box<>("part")))));
    storage = reopen();
    lazy = storage.root();
  }

  @AfterEach
  void unhook() {
    whileBuilding = () -> {};
  }

  @Test
  void aLoadThatThrowsLeavesNothingHalfBuilt() {
    whileBuilding =
        () -> {
          throw new IllegalArgumentException("not today");
        };
    assertThatThrownBy(() -> lazy.get())
        .isInstanceOf(PersistenceException.class)
        .hasMessageContainingAll("Cannot load object", Hooked.class.getName(), "not today");
    assertThat(lazy.isLoaded()).isFalse();
    unhook();
    assertThat(lazy.get().value.part().value).isEqualTo("part");
  }

  @Test
  void aSecondThreadWaitsForTheWholeGraph() {
    FutureTask<Hooked> seen = new FutureTask<>(() -> lazy.get().value);
    whileBuilding =
        () -> {
          Thread racer = new Thread(seen);
          racer.start();
          while (racer.isAlive() && racer.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
          }
        };
    Hooked built = lazy.get().value;
    assertThat(seen).succeedsWithin(Duration.ofMinutes(1)).isSameAs(built);
  }

  @Test
  void aConstructorCannotStoreWhatIsHalfBuilt() {
    whileBuilding = () -> storage.store(new Object());
    assertThatThrownBy(() -> lazy.get())
        .hasMessageContaining("Cannot store while this thread is loading");
  }

  @Test
  void aLoadDoesNotBlockStores() {
    AtomicLong id = new AtomicLong();
    whileBuilding = () -> inThread(() -> id.set(storage.store("meanwhile"))).join();
    assertThat(lazy.get().value).isNotNull();
    assertThat(storage.getObject(id.get())).isEqualTo("meanwhile");
  }
}
