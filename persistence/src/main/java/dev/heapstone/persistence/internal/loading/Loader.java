package dev.heapstone.persistence.internal.loading;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.handler.StoredTypes;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import dev.heapstone.persistence.internal.handler.ValueCache;
import dev.heapstone.persistence.internal.lazy.Heap;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LoadedLazies;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.persistence.internal.registry.FailedRefills;
import dev.heapstone.persistence.internal.registry.HeldEntities;
import dev.heapstone.persistence.internal.registry.LooseParts;
import dev.heapstone.persistence.internal.registry.Registry;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Loads one storage's entities, one load at a time. The load lock is the outermost lock of the
 * engine, and storing never takes it.
 */
public final class Loader implements LazyOwner.Storage {
  final Registry registry;
  final TypeDictionary dictionary;
  final StoredTypes types;
  public final LooseParts looseParts = new LooseParts();
  public final FailedRefills failedRefills = new FailedRefills();
  public final LazyOwner lazyOwner = new LazyOwner(this);
  public final HeldEntities held;
  final ValueCache values = new ValueCache();

  private final Supplier<RecordStore> store;
  private final LoadedLazies loadedLazies = new LoadedLazies(this::isInMemory);
  private final ReentrantLock lock = new ReentrantLock();
  private @Nullable Load running;
  private volatile boolean isRefilling;

  /** Held while a load enters its objects into the registry, which it may yet take back. */
  private final Object publishing = new Object();

  public Loader(
      Supplier<RecordStore> store,
      Registry registry,
      TypeDictionary dictionary,
      StoredTypes types) {
    this.store = store;
    this.registry = registry;
    this.dictionary = dictionary;
    held = new HeldEntities(registry);
    this.types = types;
  }

  /** A loader of the same records that shares no object with this. Use it only {@link #alone}. */
  public Loader apart() {
    return new Loader(store, new Registry(store.get().highestId()), dictionary, types);
  }

  /** The records as today's classes would be given them. It builds no entity. */
  public List<StoredRecord> read(long[] ids) {
    return run(load -> LongStream.of(ids).mapToObj(load::storedRecord).toList());
  }

  private boolean isInMemory(long id) {
    return registry.get(id) != null;
  }

  public boolean hasConverters() {
    return types.hasConverters();
  }

  /** Whether an entity is loaded through a converter, or as deleted. */
  public boolean converts(long id) {
    return run(load -> load.way(id).converts());
  }

  /** Whether an entity's record can be loaded into an instance that exists. */
  public boolean fills(long id) {
    return run(load -> load.handler(id).shape() != TypeHandler.Shape.IMMUTABLE);
  }

  /** An object's id, or 0. */
  public long idOf(Object object) {
    return registry.find(object);
  }

  @Override
  public @Nullable Object load(long id) {
    Object loaded = resolve(id);
    return loaded == RecordReader.DELETED ? null : loaded;
  }

  /** The same, but an instance of a deleted class is an error. */
  public Object require(long id) {
    Object loaded = load(id);
    if (loaded == null) {
      throw new PersistenceException(
          "Cannot load object " + id + ": a mapping rule says that it is deleted.");
    }
    return loaded;
  }

  private Object resolve(long id) {
    if (isLoading()) {
      LowMemory.checkStack();
      return requireNonNull(running).resolveNested(id);
    }
    Object found = inMemory(id);
    Object object = found != null ? found : runWithRoom(load -> load.resolve(id));
    loadedLazies.retained.found(object);
    return object;
  }

  /** The complete object with an id, if it is in memory. This does not wait for another load. */
  private @Nullable Object inMemory(long id) {
    synchronized (publishing) {
      return id > 0 && !isRefilling && isOpen() ? registry.get(id) : null;
    }
  }

  @Override
  public @Nullable Object[][] loadColumns(long id, String omitted) {
    return runWithRoom(load -> load.columns(id, omitted));
  }

  /** Runs a load that can be repeated, and clears lazy references if it needs their memory. */
  private <T> T runWithRoom(Function<Load, T> work) {
    loadedLazies.relievePressure();
    try {
      return run(work);
    } catch (OutOfMemoryError e) {
      if (!loadedLazies.makeRoom()) {
        throw e;
      }
      return run(work);
    }
  }

  /** Loads the root into the application's instance, as far as that can be changed. */
  public Object loadRoot(long id, Object given) {
    return run(load -> GivenRoot.load(given, id, load, lazyOwner));
  }

  /** Puts every stored object that is in memory back to its stored state. */
  public void refreshAll() {

    Map<Long, List<Object>> all = new LinkedHashMap<>();
    for (long id : registry.storedIds()) {
      List<Object> instances = id > 0 ? registry.getAll(id) : List.of();
      if (!instances.isEmpty()) {
        all.put(id, instances);
      }
    }
    // After a failure these objects are not used again, so there is no need to note them.
    refill(all, new FailedRefills.Attempt(new HashSet<>()));
    failedRefills.clear();
  }

  /** Loads entities into these instances, which lose their loose parts. */
  public void refill(Map<Long, List<Object>> instances) {
    refill(instances, attemptAt(instances));
  }

  /** An attempt to fill these objects. It notes only their ids, so that it keeps none in memory. */
  FailedRefills.Attempt attemptAt(Map<Long, List<Object>> instances) {
    Set<Long> ids = new HashSet<>();
    instances.forEach(
        (id, objects) -> {
          if (id > 0 && dictionary.canBeFilled(objects.get(0))) {
            ids.add(id);
          }
        });
    return new FailedRefills.Attempt(ids);
  }

  /** The same, for a caller that has made the attempt beforehand. */
  void refill(Map<Long, List<Object>> instances, FailedRefills.Attempt attempt) {
    try {
      for (List<Object> ofOneId : instances.values()) {
        ofOneId.stream().filter(dictionary::canBeFilled).forEach(looseParts::detachFrom);
      }
      run(
          load -> {
            isRefilling = true;
            instances.forEach(load::refill);
            instances.keySet().forEach(load::resolve);
            return instances;
          });
    } catch (RuntimeException | Error e) {
      failedRefills.failed(attempt);
      throw e;
    }
    failedRefills.succeeded(attempt);
    instances.values().forEach(ofOneId -> ofOneId.forEach(loadedLazies.retained::reloaded));
    loadedLazies.retained.storedOrReloaded();
  }

  /** See {@link TypeHandler#placeMembersAgain}, which fills a set or a map anew if need be. */
  public void placeMembersAgain(Object entity) {
    TypeHandler handler = dictionary.handlerOf(entity);
    if (handler.placesMembers()) {
      FailedRefills.Attempt attempt =
          new FailedRefills.Attempt(new HashSet<>(List.of(idOf(entity))));
      try {
        handler.placeMembersAgain(entity);
      } catch (RuntimeException | Error e) {
        failedRefills.failed(attempt);
        throw e;
      }
    }
  }

  /** Runs work while no other thread loads. */
  public void alone(Runnable work) {
    checkIsNotLoading("import");
    LowMemory.checkStack();
    lock.lock();
    try {
      work.run();
    } finally {
      lock.unlock();
    }
  }

  /** Refuses an action to a constructor, a {@code hashCode} or a handler that a load runs. */
  public void checkIsNotLoading(String action) {
    if (isLoading()) {
      throw new PersistenceException("Cannot " + action + " while this thread is loading.");
    }
  }

  <T> T run(Function<Load, T> work) {
    LowMemory.checkStack();
    lock.lock();
    try {
      if (Heap.usedShare() > 0.1) {
        // This load may need the memory of what the last ones have left waiting.
        registry.settle();
      }
      Load load = new Load(this, store.get());
      running = load;
      T result = work.apply(load);
      synchronized (publishing) {
        load.publish();
      }
      loadedLazies.loaded(load.growth());
      return result;
    } finally {
      running = null;
      isRefilling = false;
      lock.unlock();
    }
  }

  @Override
  public void holdFor(Lazy<?> lazy, long id) {
    held.holdFor(lazy, id);
  }

  @Override
  public long lastingId(Object object, boolean assigns) {
    if (!dictionary.keepsItsId(object)) {
      return 0;
    }
    return assigns ? registry.reserveIdFor(object) : registry.find(object);
  }

  @Override
  public boolean keepsIds(Class<?> type) {
    return dictionary.keepsIds(type);
  }

  @Override
  public @Nullable Class<?> findClass(String name) {
    try {
      return dictionary.classStoredAs(name);
    } catch (IllegalStateException | LinkageError e) {
      return null;
    }
  }

  @Override
  public boolean isOpen() {
    return store.get().isOpen();
  }

  /** Whether an id has no record. */
  boolean isNew(long id) {
    return !store.get().source().read(id, new ByteSource());
  }

  @Override
  public boolean isLoading() {
    return lock.isHeldByCurrentThread() && running != null;
  }

  @Override
  public void letGo() {
    registry.settleIfFew();
  }

  @Override
  public LoadedLazies loadedLazies() {
    return loadedLazies;
  }

  public static PersistenceException missing(long id) {
    return new PersistenceException("No object has the id " + id + ".");
  }
}
