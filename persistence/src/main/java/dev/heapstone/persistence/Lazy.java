package dev.heapstone.persistence;

import dev.heapstone.persistence.internal.lazy.LazyReference;
import org.jspecify.annotations.Nullable;

/**
 * A reference whose referent is loaded on first use, and can leave memory again once it is stored.
 * Safe for any number of threads.
 *
 * <p>Idle references are cleared in the background ({@link LazyReferenceManager}). So keep the
 * referent in a variable from the moment you change it until you have stored it.
 *
 * @param <T> the referent's type
 */
@SuppressWarnings("AmbiguousMethodReference") // each static form is the null-safe twin of a method
public interface Lazy<T extends @Nullable Object> {
  /** A loaded reference to an object, or to null. */
  static <T extends @Nullable Object> Lazy<T> Reference(T referent) {
    return new LazyReference<>(referent);
  }

  /**
   * The referent, loaded if need be. It is the same instance as before while anything else holds
   * that. Loading fails as {@link Persister#getObject} does.
   */
  T get();

  /** {@link #get()}, or null for a null reference. */
  static <T extends @Nullable Object> @Nullable T get(@Nullable Lazy<T> reference) {
    return reference == null ? null : reference.get();
  }

  /** The referent if it is loaded, else null. This does not count as a use. */
  @Nullable T peek();

  /** {@link #peek()}, or null for a null reference. */
  static <T extends @Nullable Object> @Nullable T peek(@Nullable Lazy<T> reference) {
    return reference == null ? null : reference.peek();
  }

  /**
   * Lets go of the referent, and with it of changes that were not stored. A reference that is
   * stored in two running storages stays loaded.
   *
   * @return the referent if it was loaded, else null
   * @throws IllegalStateException if no commit has stored this reference yet
   */
  @Nullable T clear();

  /** {@link #clear()}, or null for a null reference. */
  static <T extends @Nullable Object> @Nullable T clear(@Nullable Lazy<T> reference) {
    return reference == null ? null : reference.clear();
  }

  /** Whether a commit has stored this reference. */
  boolean isStored();

  /** {@link #isStored()}, or false for a null reference. */
  static boolean isStored(@Nullable Lazy<?> reference) {
    return reference != null && reference.isStored();
  }

  /** Whether {@link #get()} has nothing to load. */
  boolean isLoaded();

  /** {@link #isLoaded()}, or false for a null reference. */
  static boolean isLoaded(@Nullable Lazy<?> reference) {
    return reference != null && reference.isLoaded();
  }

  /** When this was made or last asked with {@link #get()}, in milliseconds since 1970. */
  long lastTouched();

  /** A rule that clears after an idle time, and when the heap is over 80% full. */
  static Checker Checker(long timeoutMs) {
    return Checker(timeoutMs, 0.8);
  }

  /**
   * A rule for a {@link LazyReferenceManager}.
   *
   * @param timeoutMs how long a reference may be idle; positive
   * @param memoryQuota the share of the maximum heap, from 0 to 1, above which the less recently
   *     used half of the references is cleared after each garbage collection; 0 turns this off
   */
  static Checker Checker(long timeoutMs, double memoryQuota) {
    return new Checker(timeoutMs, memoryQuota);
  }

  /** When references are cleared; see {@link Lazy#Checker(long, double)}. */
  record Checker(long timeoutMs, double memoryQuota) {
    public Checker {
      if (timeoutMs <= 0) {
        throw new IllegalArgumentException("The timeout must be positive, but is " + timeoutMs);
      }
      if (!(memoryQuota >= 0 && memoryQuota <= 1)) {
        throw new IllegalArgumentException(
            "The memory quota must be from 0 to 1, but is " + memoryQuota);
      }
    }
  }
}
