package dev.heapstone.persistence;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.internal.lazy.LoadedLazies;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The rule by which this JVM's storages clear idle {@link Lazy} references. Each running storage
 * applies it about once a second. By default a reference may be idle for 1,000 seconds, and the
 * heap 80% full.
 */
public final class LazyReferenceManager {
  private static final AtomicReference<LazyReferenceManager> CURRENT =
      new AtomicReference<>(New(Lazy.Checker(1_000_000)));

  private final Lazy.Checker checker;

  private LazyReferenceManager(Lazy.Checker checker) {
    this.checker = requireNonNull(checker, "checker");
  }

  /** A manager with a rule, which takes effect when it is passed to {@link #set}. */
  public static LazyReferenceManager New(Lazy.Checker checker) {
    return new LazyReferenceManager(checker);
  }

  /** The manager in effect. */
  public static LazyReferenceManager get() {
    return requireNonNull(CURRENT.get());
  }

  /** Puts a manager into effect, for running storages too, and returns the previous one. */
  public static LazyReferenceManager set(LazyReferenceManager manager) {
    return CURRENT.getAndSet(requireNonNull(manager, "manager"));
  }

  /** This manager's rule. */
  public Lazy.Checker checker() {
    return checker;
  }

  /** Applies this manager's rule to all running storages now. */
  public void cleanUp() {
    LoadedLazies.cleanUpAll(checker);
  }
}
