package dev.heapstone.cache.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A reentrant lock for each key that is in use. It waits for one only while it holds no other. */
final class KeyLocks<K> {
  static final int BATCH = 10_000;

  private static final class Hold {
    final ReentrantLock lock = new ReentrantLock();

    /** Changed only within the map's compute. */
    int users;
  }

  private final Map<K, Hold> holds = new ConcurrentHashMap<>();

  /** How many the thread holds or waits for. */
  private static final ThreadLocal<int[]> HELD = ThreadLocal.withInitial(() -> new int[1]);

  /** Whether this thread has a key of any cache. */
  static boolean areHeld() {
    return HELD.get()[0] > 0;
  }

  <T extends @Nullable Object> T with(K key, Supplier<T> action) {
    enter(key).lock();
    try {
      return action.get();
    } finally {
      unlock(key);
    }
  }

  /** Runs an action on as many of the keys at a time as it can lock. */
  void inBatches(Collection<? extends K> keys, Consumer<List<K>> action) {
    Deque<K> left = new ArrayDeque<>(keys);
    while (!left.isEmpty()) {
      List<K> batch = new ArrayList<>(List.of(left.remove()));
      enter(batch.get(0)).lock();
      try {
        while (!left.isEmpty() && batch.size() < BATCH && tryLock(left.element())) {
          batch.add(left.remove());
        }
        action.accept(Collections.unmodifiableList(batch));
      } finally {
        batch.forEach(this::unlock);
      }
    }
  }

  boolean tryLock(K key) {
    boolean locked = enter(key).tryLock();
    if (!locked) {
      leave(key);
    }
    return locked;
  }

  void unlock(K key) {
    requireNonNull(holds.get(key), "A key has changed while it was in use").lock.unlock();
    leave(key);
  }

  private ReentrantLock enter(K key) {
    ReentrantLock lock =
        holds.compute(
                key,
                (same, present) -> {
                  Hold hold = present == null ? new Hold() : present;
                  hold.users++;
                  return hold;
                })
            .lock;
    HELD.get()[0]++;
    return lock;
  }

  private void leave(K key) {
    HELD.get()[0]--;
    holds.computeIfPresent(key, (same, hold) -> --hold.users == 0 ? null : hold);
  }
}
