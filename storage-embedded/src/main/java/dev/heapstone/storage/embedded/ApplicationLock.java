package dev.heapstone.storage.embedded;

import dev.heapstone.base.internal.threads.LowMemory;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The read-write lock for the application's objects. It is outside all of the engine's locks. */
final class ApplicationLock {
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();

  <T extends @Nullable Object> T read(Supplier<T> action) {
    return holding(lock.readLock(), action);
  }

  <T extends @Nullable Object> T write(Supplier<T> action) {
    if (lock.getReadHoldCount() > 0 && !lock.isWriteLockedByCurrentThread()) {
      throw new IllegalStateException(
          "This thread is within read(), so it would wait for ever for the write lock. Use write()"
              + " for the outer call.");
    }
    return holding(lock.writeLock(), action);
  }

  /** How many calls of {@link #write} this thread is within. */
  int writeDepth() {
    return lock.getWriteHoldCount();
  }

  private static <T extends @Nullable Object> T holding(Lock lock, Supplier<T> action) {
    LowMemory.checkStackForLock();
    lock.lock();
    try {
      return action.get();
    } finally {
      lock.unlock();
    }
  }
}
