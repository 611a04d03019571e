package dev.heapstone.persistence.internal.graph;

import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Persister;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.internal.comparing.Changes;
import dev.heapstone.persistence.internal.comparing.ReachableChanges;
import dev.heapstone.persistence.internal.comparing.Reload;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.handler.StoredTypes;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.handler.TypeSettings;
import dev.heapstone.persistence.internal.lazy.CollectionWatch;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.RetainedObjects;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.loading.Refresh;
import dev.heapstone.persistence.internal.records.Holdings;
import dev.heapstone.persistence.internal.records.Incoming;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.persistence.internal.registry.Registry;
import dev.heapstone.persistence.internal.storing.GraphStorer;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The objects of one storage that are in memory, and the way to store and load them. */
public final class ObjectGraph {
  private final Registry registry;
  private final TypeDictionary dictionary;
  private final Loader loader;
  private final TypeSettings settings;
  private final Persister manager;
  private final Storing storing;
  private final CollectionWatch collections = new CollectionWatch();
  private final NamedRoots namedRoots = new NamedRoots(this);
  private volatile RecordStore loadsFrom;

  /** Lags behind on a restart, so that no storer meets an object that is half refreshed. */
  private volatile RecordStore storesTo;

  public ObjectGraph(RecordStore store, TypeSettings settings, Persister manager) {
    loadsFrom = store;
    storesTo = store;
    this.settings = settings;
    this.manager = manager;
    try {
      registry = new Registry(Catalog.checkedId(store.highestId()));
    } catch (MalformedException e) {
      throw malformed("A record", e);
    }
    // Keeps the page with the stamps of the roots' records.
    registry.register(Root.APPLICATION.recordId, this);
    try {
      dictionary = new TypeDictionary(Catalog.readDefinitions(store), settings, manager);
    } catch (MalformedException e) {
      throw malformed("A stored type definition", e);
    }
    StoredTypes types = new StoredTypes(dictionary);
    types.askResultor();
    loader = new Loader(() -> loadsFrom, registry, dictionary, types);
    storing =
        new Storing(
            () -> storesTo,
            registry,
            dictionary,
            loader.lazyOwner,
            loader.looseParts,
            loader.failedRefills,
            new AtomicLong());
  }

  /**
   * The stored root, in {@code given} if there is one that can be filled; null if none is stored.
   */
  public @Nullable Object loadRoot(@Nullable Object given) {
    return loadRoot(Root.APPLICATION, given);
  }

  @Nullable Object loadRoot(Root which, @Nullable Object given) {
    long id;
    try {
      id = which.read(loadsFrom.source());
    } catch (MalformedException e) {
      throw malformed("The record that names the " + which, e);
    }
    if (id == 0) {
      return null;
    }
    return given == null ? loader.require(id) : loader.loadRoot(id, given);
  }

  private static PersistenceException malformed(String what, MalformedException cause) {
    return new PersistenceException(
        what
            + " is malformed: "
            + cause.getMessage()
            + ". EmbeddedStorage.verify tells where it is.",
        cause);
  }

  public boolean canResume() {
    return !loader.lazyOwner.isForsaken();
  }

  /**
   * Goes on with a store that is exactly as the last one was left. Objects keep their ids, and are
   * put back to their stored state.
   */
  public void resume(RecordStore reopened) {
    loadsFrom = reopened;
    loader.refreshAll();
    storesTo = reopened;
  }

  /** Commits the root and the record that names it. Returns its id, or 0 for null. */
  public long storeRoot(Supplier<@Nullable Object> root) {
    return storeRoot(Root.APPLICATION, root);
  }

  long storeRoot(Root which, Supplier<@Nullable Object> root) {
    GraphStorer storer = new GraphStorer(storing, false);
    try {
      long id = storer.storeRoot(which, root);
      storer.commit();
      return id;
    } finally {
      storer.clear();
    }
  }

  public Storer createStorer(boolean eager) {
    return new GraphStorer(storing, eager);
  }

  public Object getObject(long id) {
    Object found =
        registry.isClaimed(id) ? null : loader.held.whileKept(id, () -> loader.require(id));
    if (found == null) {
      throw Loader.missing(id);
    }
    return found;
  }

  public NamedRoots namedRoots() {
    return namedRoots;
  }

  /** A new copier that takes classes apart as this graph does. */
  public Copier copier() {
    return new Copier(settings);
  }

  public Changes changes() {
    return new Changes(storing, loader, namedRoots::isManaged);
  }

  /** Keeps all that is loaded in memory until {@link #endWrite}: see {@link RetainedObjects}. */
  public void beginWrite() {
    loader.loadedLazies().retained.begin(() -> new ReachableChanges(storing, loader));
  }

  public void endWrite(boolean returned) {
    loader.loadedLazies().retained.end(returned);
  }

  public Reload reload() {
    return new Reload(storing, loader);
  }

  public Holdings holdings() {
    return loader.held;
  }

  /** Runs work while no other thread loads. It is the outermost lock. */
  public void withoutLoads(Runnable work) {
    loader.alone(work);
  }

  /** An id for an imported entity. */
  public long reserveId() {
    return registry.reserveId();
  }

  /**
   * Commits imported records if the storage can then be started, and refreshes the objects in
   * memory. Call it {@link #withoutLoads}.
   */
  public void accept(Incoming incoming) {
    Refresh refresh = new Refresh(loader, incoming, storing.stamps());
    try {
      if (LongStream.of(incoming.changedIds())
          .mapToObj(registry::get)
          .anyMatch(object -> object != null && namedRoots.isManaged(object))) {
        throw new PersistenceException(
            "it would change a cache that is open. Close that first, or leave its tables out");
      }
      refresh.rehearse(storesTo, store -> new ObjectGraph(store, settings, manager).loader);
    } catch (PersistenceException | MalformedException e) {
      String reason = String.valueOf(e.getMessage());
      throw new PersistenceException(
          "Cannot import: " + reason + (reason.endsWith(".") ? "" : ".") + " Nothing was imported.",
          e);
    }
    storesTo.commit(refresh);
    try {
      refresh.fill();
    } catch (RuntimeException e) {
      throw new PersistenceException(
          "The import is committed, but the objects in memory could not follow: "
              + e
              + ". Restart the storage. Until then, they cannot be stored.",
          e);
    }
  }

  /** Clears idle lazy references and frees what collected objects have left. For the background. */
  public void tidy() {
    registry.settle();
    loader.loadedLazies().cleanUp();
    if (collections.collected()) {
      registry.sweep();
    }
  }

  /** From now until {@link #close}, this JVM's rule for lazy references reaches this graph. */
  public void open() {
    loader.lazyOwner.open();
  }

  /** See {@link LazyOwner#close}. */
  public void close(Supplier<RuntimeException> refusal) {
    loader.lazyOwner.close(refusal);
  }
}
