package dev.heapstone.persistence.internal.lazy;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.Lazy;
import java.lang.ref.WeakReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A storage, as the lazy references and lazy collections that are stored in it see it.
 *
 * <p>They can outlive the storage. So this holds the storage strongly only while it runs, and
 * answers for it once the JVM has collected it.
 */
public final class LazyOwner {
  /** What only the storage itself can do. The methods are described at those of the owner. */
  public interface Storage {
    boolean isOpen();

    boolean isLoading();

    @Nullable Object load(long id);

    @Nullable Object[][] loadColumns(long id, String omitted);

    void holdFor(Lazy<?> lazy, long id);

    void letGo();

    LoadedLazies loadedLazies();

    long lastingId(Object object, boolean assigns);

    boolean keepsIds(Class<?> type);

    @Nullable Class<?> findClass(String name);
  }

  private final WeakReference<Storage> weak;
  private volatile @Nullable Storage running;
  private volatile @Nullable Supplier<RuntimeException> shutDown;
  private volatile boolean forsaken;

  public LazyOwner(Storage storage) {
    weak = new WeakReference<>(storage);
    running = storage;
  }

  /** From now until {@link #close}, this JVM's rule for lazy references reaches the storage. */
  public void open() {
    running = require();
    require().loadedLazies().open();
  }

  /**
   * Lets go of the storage.
   *
   * @param refusal what a load is to throw once the storage is gone
   */
  public void close(Supplier<RuntimeException> refusal) {
    require().loadedLazies().close();
    shutDown = refusal;
    running = null;
  }

  /** The storage, or null if it was shut down and collected. Holding it prevents that. */
  public @Nullable Storage storage() {
    Storage storage = running;
    return storage != null ? storage : weak.get();
  }

  private Storage require() {
    Storage storage = storage();
    if (storage == null) {
      throw requireNonNull(shutDown).get();
    }
    return storage;
  }

  public boolean isOpen() {
    Storage storage = storage();
    return storage != null && storage.isOpen();
  }

  /** Whether this thread is inside a load, whose objects no other thread may see yet. */
  public boolean isLoading() {
    Storage storage = storage();
    return storage != null && storage.isLoading();
  }

  /** Null for an instance of a deleted class. */
  public @Nullable Object load(long id) {
    return require().load(id);
  }

  /**
   * Loads what the columns of a record refer to, without building the record's own entity. The
   * column with the omitted name is all nulls. If another refers to something that a mapping rule
   * deletes, there are no columns.
   */
  public @Nullable Object[][] loadColumns(long id, String omitted) {
    return require().loadColumns(id, omitted);
  }

  /** A cleared reference for a field that was not lazy when its owner was stored. */
  public Lazy<?> lazyWithoutRecord(long id) {
    Lazy<?> lazy = new LazyReference<>(this, id);
    holdFor(lazy, id);
    return lazy;
  }

  /**
   * Keeps an entity from being collected while a reference is in memory whose record may not name
   * it.
   */
  public void holdFor(Lazy<?> lazy, long id) {
    require().holdFor(lazy, id);
  }

  /** Makes the next start load new objects, because a reference has moved to another storage. */
  void forsake() {
    forsaken = true;
  }

  public boolean isForsaken() {
    return forsaken;
  }

  /** The application may have dropped objects, so recent loads are not to hold on to them. */
  void letGo() {
    Storage storage = storage();
    if (storage != null) {
      storage.letGo();
    }
  }

  /** Frees memory after a commit, if need be. It does not fail, since the commit has happened. */
  public void committed(HeapGrowth growth) {
    try {
      letGo();
      require().loadedLazies().committed(growth);
    } catch (RuntimeException | Error e) {
      // The next load or commit, or the background, tries again.
    }
  }

  /**
   * Frees memory for a store that has run out of heap. Returns false if that is of no use.
   *
   * @param mayClear false if the store would write less once references are cleared
   */
  public boolean makeRoom(boolean mayClear) {
    return (mayClear || isRetaining()) && require().loadedLazies().makeRoom();
  }

  /** Whether some thread is within {@code write}. */
  public boolean isRetaining() {
    return require().loadedLazies().retained.isActive();
  }

  /** Null once the storage is gone. */
  public @Nullable LoadedLazies loadedLazies() {
    Storage storage = storage();
    return storage == null ? null : storage.loadedLazies();
  }

  /**
   * An id that an object has whenever it is loaded, or 0 if it has none.
   *
   * @param assigns whether a new object gets the id that it will be stored under
   */
  public long lastingId(Object object, boolean assigns) {
    Storage storage = storage();
    return storage == null ? 0 : storage.lastingId(object, assigns);
  }

  /** Whether all instances of a class have a {@link #lastingId}. */
  public boolean keepsIds(Class<?> type) {
    Storage storage = storage();
    return storage != null && storage.keepsIds(type);
  }

  /** The class that a stored name stands for today, or null. */
  public @Nullable Class<?> findClass(String name) {
    Storage storage = storage();
    return storage == null ? null : storage.findClass(name);
  }
}
