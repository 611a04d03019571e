package dev.heapstone.storage.embedded;

import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.internal.disk.Disk;
import dev.heapstone.storage.internal.disk.DiskFile;
import dev.heapstone.storage.internal.disk.RealDisk;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicReference;

/** The real disk, on which a test can fail or hold up a write. */
final class HookedDisk {
  interface Hook {
    void run() throws IOException;
  }

  private final AtomicReference<Hook> next = new AtomicReference<>();
  private volatile Hook each = () -> {};

  void beforeEachWrite(Hook hook) {
    each = hook;
  }

  void beforeNextWrite(Hook hook) {
    next.set(hook);
  }

  EmbeddedStorageFoundation foundation(StorageConfiguration.Builder configuration) {
    return new EmbeddedStorageFoundation(
        configuration.createConfiguration(),
        new Surroundings(wrap(Disk.class, new RealDisk()), true));
  }

  private <T> T wrap(Class<T> type, T target) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              if (method.getName().equals("write")) {
                each.run();
                Hook hook = next.getAndSet(null);
                if (hook != null) {
                  hook.run();
                }
              }
              try {
                Object result = method.invoke(target, arguments);
                return result instanceof DiskFile file ? wrap(DiskFile.class, file) : result;
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
