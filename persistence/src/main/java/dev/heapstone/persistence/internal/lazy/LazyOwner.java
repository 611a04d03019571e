package dev.heapstone.persistence.internal.lazy;

import dev.heapstone.persistence.Lazy;
import org.jspecify.annotations.Nullable;

/** A storage, as the lazy references stored in it see it. */
public interface LazyOwner {
  boolean isOpen();

  /** Null for an instance of a deleted class. */
  @Nullable Object load(long id);

  /** A cleared reference for a field that was not lazy when its owner was stored. */
  Lazy<?> lazyWithoutRecord(long id);

  /**
   * Keeps an entity from being collected while a reference is in memory whose record may not name
   * it.
   */
  void holdFor(Lazy<?> lazy, long id);

  /** Whether this thread is inside a load, whose objects no other thread may see yet. */
  boolean isLoading();

  /** A reference has dropped its link to this storage, whose objects so cannot be resumed. */
  void forsake();

  /** The application may have dropped objects, so recent loads are not to hold on to them. */
  void letGo();

  LoadedLazies loadedLazies();

  /**
   * An id that an object has whenever it is loaded, or 0 if it has none.
   *
   * @param assigns whether a new object gets the id that it will be stored under
   */
  long lastingId(Object object, boolean assigns);

  /** Whether all instances of a class have a {@link #lastingId}. */
  boolean keepsIds(Class<?> type);

  /** The class that a stored name stands for today, or null. */
  @Nullable Class<?> findClass(String name);
}
