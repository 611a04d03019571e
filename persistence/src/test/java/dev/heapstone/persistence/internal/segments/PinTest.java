package dev.heapstone.persistence.internal.segments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LoadedLazies;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class PinTest {
  private final LoadedLazies lazies = new LoadedLazies(id -> false);
  private final AtomicReference<Runnable> beforeNextPinning = new AtomicReference<>(() -> {});
  private final LazyOwner storage =
      new LazyOwner(
          (LazyOwner.Storage)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(),
                  new Class<?>[] {LazyOwner.Storage.class},
                  (proxy, method, arguments) -> {
                    if (method.getName().equals("isOpen")) {
                      return true;
                    }
                    beforeNextPinning.getAndSet(() -> {}).run();
                    return lazies;
                  }));

  @Test
  void anEditWhileACommitUnpinsTheCollectionPinsItAgain() throws Exception {
    Object collection = new Object();
    Pin pin = new Pin();
    pin.restored(collection, storage, false);
    pin.edited();
    Thread editor = new Thread(pin::edited);
    beforeNextPinning.set(
        () -> {
          editor.start();
          while (editor.isAlive() && editor.getState() != Thread.State.BLOCKED) {
            Thread.onSpinWait();
          }
        });
    pin.stored(collection, storage, pin.edits(), false);
    editor.join();
    assertThat(lazies).extracting("pinned").isEqualTo(Set.of(collection));
  }
}
