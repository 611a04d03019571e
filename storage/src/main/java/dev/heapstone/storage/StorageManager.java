package dev.heapstone.storage;

import dev.heapstone.persistence.PersistenceChange;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceTypeDictionary;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A storage, with its life cycle and its root. Safe for any number of threads. */
public interface StorageManager extends StorageConnection, AutoCloseable {
  /** The root, or null, as the type that the caller expects. */
  @SuppressWarnings("TypeParameterUnusedInFormals") // so that callers need no cast
  <R> @Nullable R root();

  /** Replaces the root in memory, and returns it. {@link #storeRoot} makes that last. */
  <R> @Nullable R setRoot(@Nullable R root);

  /**
   * Stores the root as {@link #store} does, and in the same commit that it is the root.
   *
   * @return its id, or 0 if it is null
   */
  long storeRoot();

  /**
   * The root. If there is none, the supplier's is set and stored. Starts the storage if need be.
   */
  <R> R ensureRoot(Supplier<R> initialRoot);

  /**
   * Finds each object in memory that differs from its stored state, and writes these and all that
   * is new in them in one commit. It loads no cleared {@code Lazy}, and with no change writes
   * nothing. It holds the {@link #read} lock, and fails as {@link #store} does.
   *
   * @return how many {@link #unstoredChanges} there were
   */
  int storeChanges();

  /**
   * The objects in memory that differ from their stored state. A new object shows as a change of
   * the one that holds it. It holds the {@link #read} lock.
   *
   * @throws StorageException if the storage is shut down, or cannot be read
   */
  List<PersistenceChange> unstoredChanges();

  /**
   * Runs an action while no other thread is in {@code read} or {@code write}. It may nest both.
   * This is only a lock: it stores nothing, and undoes nothing.
   *
   * @throws IllegalStateException within {@link #read}, where it would wait for ever
   */
  <T extends @Nullable Object> T write(Supplier<T> action);

  /** The same as {@link #write(Supplier)}, with no result. */
  default void write(Runnable action) {
    write(
        () -> {
          action.run();
          return true;
        });
  }

  /** Runs an action while no other thread is in {@link #write}. Any number can read at once. */
  <T extends @Nullable Object> T read(Supplier<T> action);

  /** The same as {@link #read(Supplier)}, with no result. */
  default void read(Runnable action) {
    read(
        () -> {
          action.run();
          return true;
        });
  }

  /**
   * Opens the files and loads the root, unless this is running. After a {@link #shutdown}, objects
   * in memory are put back to their stored state.
   *
   * @throws StorageException if the folder is in use, cannot be read, or is damaged
   * @throws PersistenceException if the root cannot be loaded or stored
   */
  StorageManager start();

  /**
   * Waits for running commits and closes the files. It stores nothing, may be repeated, and no
   * commit depends on it. It gives a continuous backup up to ten seconds to catch up.
   *
   * @return false if a continuous backup lacks a commit, which is also logged
   * @throws StorageException if relaxed commits could not be synced; it is shut down all the same
   */
  boolean shutdown();

  /** The same as {@link #shutdown}. */
  @Override
  default void close() {
    shutdown();
  }

  /** Whether it is started, and not shut down since. */
  boolean isRunning();

  /** The opposite of {@link #isRunning}, and so also true before the first start. */
  default boolean isShutdown() {
    return !isRunning();
  }

  /** This storage as a connection. All connections share the same objects. */
  StorageConnection createConnection();

  /** The settings that this was made with. */
  StorageConfiguration configuration();

  /** The types stored so far. */
  PersistenceTypeDictionary typeDictionary();
}
