package dev.heapstone.base.entity;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A layer that keeps an entity's states, each under a key that it gives out. Any number of entities
 * and threads can share one. It is written with each new version, so after a restart the entities
 * have the stored context, which {@link #lookup} returns.
 *
 * @param <K> the versions' keys
 */
public abstract sealed class EntityVersionContext<K> {
  final @Nullable EntityVersionCleaner<? super K> cleaner;

  private EntityVersionContext(@Nullable EntityVersionCleaner<? super K> cleaner) {
    this.cleaner = cleaner;
  }

  /** Counts the states of all its entities, from 0. */
  public static EntityVersionContext<Long> AutoIncrementingLong() {
    return new Counter(null);
  }

  /** The same, with a cleaner. */
  public static EntityVersionContext<Long> AutoIncrementingLong(
      EntityVersionCleaner<? super Long> cleaner) {
    return new Counter(requireNonNull(cleaner, "cleaner"));
  }

  /**
   * Takes the time. If the clock stands still or goes back, a key is a nanosecond after the last.
   */
  public static EntityVersionContext<Instant> AutoIncrementingInstant() {
    return new Timer(null);
  }

  /** The same, with a cleaner. */
  public static EntityVersionContext<Instant> AutoIncrementingInstant(
      EntityVersionCleaner<? super Instant> cleaner) {
    return new Timer(requireNonNull(cleaner, "cleaner"));
  }

  /** Takes the key that you have set. */
  public static <K> Mutable<K> Mutable() {
    return new Mutable<>(null);
  }

  /** The same, with a cleaner. */
  public static <K> Mutable<K> Mutable(EntityVersionCleaner<? super K> cleaner) {
    return new Mutable<>(requireNonNull(cleaner, "cleaner"));
  }

  /**
   * The first context that was added to an entity, or null if it has none. The caller knows its key
   * type.
   *
   * @throws IllegalArgumentException unless a creator has made the entity
   */
  @SuppressWarnings("unchecked")
  public static <K> @Nullable EntityVersionContext<K> lookup(Entity entity) {
    List<History<?>> histories = EntityIdentity.histories(entity);
    return histories.isEmpty() ? null : (EntityVersionContext<K>) histories.get(0).context;
  }

  /**
   * An entity's states by their keys, from the oldest to the present one, in a map that never
   * changes. If the entity has not this context but one of its kind, as after a restart, that one's
   * versions are returned.
   *
   * @throws IllegalArgumentException if it has neither, or several of this kind
   */
  @SuppressWarnings(
      "unchecked") // the caller knows the keys, and the states implement the entity's interface
  public final <E extends Entity> Map<K, E> versions(E entity) {
    List<History<?>> found = new ArrayList<>(EntityIdentity.histories(entity));
    boolean hasThis = found.stream().anyMatch(history -> history.context.equals(this));
    found.removeIf(
        history ->
            hasThis ? !history.context.equals(this) : history.context.getClass() != getClass());
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          found.isEmpty()
              ? "The entity has no version context of this kind. Pass one to addLayer when you"
                  + " create it."
              : "The entity has several version contexts of this kind, and this is none of them."
                  + " Keep them in the root, and ask those.");
    }
    return (Map<K, E>) found.get(0).toMap();
  }

  /**
   * The key for a new state.
   *
   * @param newest the entity's last key, which can be ahead of a context that was reloaded or is a
   *     registered constant
   */
  abstract K nextKey(@Nullable K newest);

  private static final class Counter extends EntityVersionContext<Long> {
    private volatile long next;

    Counter(@Nullable EntityVersionCleaner<? super Long> cleaner) {
      super(cleaner);
    }

    @Override
    synchronized Long nextKey(@Nullable Long newest) {
      long key = newest == null ? next : Math.max(next, newest + 1);
      next = key + 1;
      return key;
    }
  }

  private static final class Timer extends EntityVersionContext<Instant> {
    private volatile Instant last = Instant.EPOCH;

    Timer(@Nullable EntityVersionCleaner<? super Instant> cleaner) {
      super(cleaner);
    }

    @Override
    synchronized Instant nextKey(@Nullable Instant newest) {
      Instant taken = newest != null && newest.isAfter(last) ? newest : last;
      Instant now = Instant.now();
      Instant key = now.isAfter(taken) ? now : taken.plusNanos(1);
      last = key;
      return key;
    }
  }

  /**
   * A context whose key you set. An entity keeps its last state under each key, and its getters
   * always give the newest.
   *
   * @param <K> the versions' keys, which must not change
   */
  public static final class Mutable<K> extends EntityVersionContext<K> {
    private volatile @Nullable K current;

    private Mutable(@Nullable EntityVersionCleaner<? super K> cleaner) {
      super(cleaner);
    }

    /** The key that new states get, or null before one is set. */
    public @Nullable K currentVersion() {
      return current;
    }

    /** Sets the key for the states that are made from now on. */
    public Mutable<K> currentVersion(K version) {
      current = requireNonNull(version, "version");
      return this;
    }

    @Override
    K nextKey(@Nullable K newest) {
      K key = current;
      if (key == null) {
        throw new IllegalStateException(
            "The context has no version yet. Call currentVersion(key) before you create or update"
                + " an entity.");
      }
      return key;
    }
  }
}
