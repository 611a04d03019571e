package dev.heapstone.storage.embedded;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.threads.LowMemory;
import dev.heapstone.persistence.PersistenceChange;
import dev.heapstone.persistence.PersistenceTypeDictionary;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.internal.graph.ObjectGraph;
import dev.heapstone.storage.StorageConfiguration;
import dev.heapstone.storage.StorageConnection;
import dev.heapstone.storage.StorageDataConverterCsvConfiguration;
import dev.heapstone.storage.StorageEntityTypeExportFileProvider;
import dev.heapstone.storage.StorageEntityTypeExportStatistics;
import dev.heapstone.storage.StorageEntityTypeHandler;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.StorageFinding;
import dev.heapstone.storage.StorageRawFileStatistics;
import dev.heapstone.storage.StorageTypeStatistics;
import dev.heapstone.storage.embedded.internal.extension.Internals;
import dev.heapstone.storage.internal.exchange.Exporter;
import dev.heapstone.storage.internal.exchange.Importer;
import dev.heapstone.storage.internal.inspection.Statistics;
import dev.heapstone.storage.internal.inspection.Verifier;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.transfer.Export;
import dev.heapstone.storage.internal.transfer.Import;
import dev.heapstone.storage.internal.transfer.Origin;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins an {@link ObjectGraph} to a {@link FileStore}, and starts and stops them. */
final class Manager implements EmbeddedStorageManager, Internals {
  private final StorageConfiguration configuration;
  private final Surroundings surroundings;
  private final EmbeddedStorageConnectionFoundation connection;

  /** Held to start and to stop, and by nothing that stores or loads. */
  private final ReentrantLock lifeCycle = new ReentrantLock();

  private final ReentrantLock ensuring = new ReentrantLock();
  private final ApplicationLock applicationLock = new ApplicationLock();

  private volatile @Nullable Run run;
  private volatile @Nullable Object root;

  /** Whether the root was set since the last start ended, and so is to be filled by the next. */
  private volatile boolean rootIsGiven;

  Manager(
      StorageConfiguration configuration,
      Surroundings surroundings,
      EmbeddedStorageConnectionFoundation connection,
      @Nullable Object root) {
    this.configuration = configuration;
    this.surroundings = surroundings;
    this.connection = connection;
    this.root = root;
  }

  @Override
  public EmbeddedStorageManager start() {
    LowMemory.checkStack();
    lifeCycle.lock();
    try {
      if (!isRunning()) {
        FileStore store = FileStore.open(configuration, surroundings.disk());
        try {
          startOn(store);
        } catch (RuntimeException | Error e) {
          abandon(store, e);
          throw e;
        }
      }
      return this;
    } finally {
      lifeCycle.unlock();
    }
  }

  private void startOn(FileStore store) {
    Run last = run;
    boolean resumes =
        last != null && !rootIsGiven && store.continues(last.store) && last.graph.canResume();
    ObjectGraph graph =
        last != null && resumes
            ? last.graph
            : new ObjectGraph(store, connection.settings(classLoaders()), this);

    if (resumes) {
      graph.resume(store);
    }
    Object stored = graph.loadRoot(resumes ? null : root);
    if (stored != null || resumes) {
      root = stored;
    } else if (root != null && !configuration.isReadOnly()) {
      graph.storeRoot(() -> root);
    }
    Run next = new Run(store, graph, configuration);
    if (surroundings.hasThread()) {
      next.startThread();
    }
    rootIsGiven = false;
    graph.open();
    if (applicationLock.writeDepth() > 0) {
      graph.beginWrite();
    }
    // Last, so that no other thread can store the root before it is filled.
    run = next;
  }

  private void abandon(FileStore store, Throwable cause) {
    // The next start must not take this one's graph for complete.
    rootIsGiven = true;
    try {
      store.close();
    } catch (RuntimeException | Error e) {
      suppress(e, cause);
    }
  }

  private List<ClassLoader> classLoaders() {
    Object given = root;
    List<ClassLoader> loaders = new ArrayList<>();
    loaders.add(given == null ? null : given.getClass().getClassLoader());
    loaders.add(Thread.currentThread().getContextClassLoader());
    loaders.add(Manager.class.getClassLoader());
    loaders.removeAll(Collections.singleton(null));
    return loaders;
  }

  @Override
  public boolean shutdown() {
    LowMemory.checkStack();
    lifeCycle.lock();
    try {
      Run current = run;
      if (isRunning() && configuration.logsUnstoredChanges()) {
        UnstoredChanges.log(() -> started().graph.changes().list(this, root));
      }
      return current == null || current.stop();
    } finally {
      lifeCycle.unlock();
    }
  }

  @Override
  public boolean isRunning() {
    Run current = run;
    return current != null && current.store.isOpen();
  }

  Run running() {
    Run current = started();
    current.store.checkOpen();
    return current;
  }

  @Override
  public FileStore store() {
    return running().store;
  }

  @Override
  public ObjectGraph graph() {
    return running().graph;
  }

  /** A store that was shut down says so itself. */
  Run started() {
    LowMemory.checkStack();
    return current();
  }

  /** The same, for a call that takes no lock and so needs no check of the stack. */
  private Run current() {
    Run current = run;
    if (current == null) {
      throw new StorageException("The storage is not started. Call start() first.");
    }
    return current;
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <R> @Nullable R root() {
    return (R) root;
  }

  @Override
  public <R> @Nullable R setRoot(@Nullable R newRoot) {
    root = newRoot;
    if (!isRunning()) {
      rootIsGiven = true;
    }
    return newRoot;
  }

  @Override
  public long storeRoot() {
    return started().graph.storeRoot(() -> root);
  }

  @Override
  public <R> R ensureRoot(Supplier<R> initialRoot) {
    start();
    ensuring.lock();
    try {
      R present = root();
      if (present != null) {
        return present;
      }
      R created = requireNonNull(initialRoot.get(), "The supplier returned null");
      root = created;
      try {
        storeRoot();
      } catch (RuntimeException | Error e) {
        root = null;
        throw e;
      }
      return created;
    } finally {
      ensuring.unlock();
    }
  }

  @Override
  public int storeChanges() {
    return read(() -> started().graph.changes().store(() -> root));
  }

  @Override
  public List<PersistenceChange> unstoredChanges() {
    return read(() -> running().graph.changes().list(this, root));
  }

  @Override
  public <T extends @Nullable Object> T write(Supplier<T> action) {
    return applicationLock.write(
        applicationLock.writeDepth() > 0 ? action : () -> retaining(action));
  }

  /** Runs the code of an outermost write, with all that it loads kept in memory. */
  private <T extends @Nullable Object> T retaining(Supplier<T> action) {
    Run before = run;
    if (before != null) {
      before.graph.beginWrite();
    }
    boolean returned = false;
    try {
      T result = action.get();
      returned = true;
      return result;
    } finally {
      Run after = run;
      if (before != null) {
        before.graph.endWrite(returned);
      }
      if (after != null && after != before) {
        after.graph.endWrite(returned);
      }
    }
  }

  @Override
  public <T extends @Nullable Object> T read(Supplier<T> action) {
    return applicationLock.read(action);
  }

  @Override
  public Object getObject(long objectId) {
    return started().graph.getObject(objectId);
  }

  @Override
  public Storer createLazyStorer() {
    return current().graph.createStorer(false);
  }

  @Override
  public Storer createEagerStorer() {
    return current().graph.createStorer(true);
  }

  @Override
  public void issueStorageFlush() {
    started().store.flush();
  }

  @Override
  public void issueFullGarbageCollection() {
    issueGarbageCollection(Long.MAX_VALUE);
  }

  @Override
  public boolean issueGarbageCollection(long nanoTimeBudget) {
    return started().housekeeping.collect(nanoTimeBudget);
  }

  @Override
  public void issueFullFileCheck() {
    issueFileCheck(Long.MAX_VALUE);
  }

  @Override
  public boolean issueFileCheck(long nanoTimeBudget) {
    return started().housekeeping.checkFiles(nanoTimeBudget);
  }

  @Override
  public void issueFullBackup(Path directory) {
    started().backUp(directory);
  }

  @Override
  public StorageEntityTypeExportStatistics exportTypes(
      StorageEntityTypeExportFileProvider fileProvider,
      Predicate<? super StorageEntityTypeHandler> isExported) {
    return statistics(
        Exporter.binary(
            started().store,
            (number, name, fileName) -> {
              StorageEntityTypeHandler type = new StorageEntityTypeHandler(number, name, fileName);
              return isExported.test(type) ? fileProvider.provideExportFile(type) : null;
            },
            Progress.NONE));
  }

  @Override
  public StorageEntityTypeExportStatistics exportCsv(
      Path target, StorageDataConverterCsvConfiguration csv) {
    return statistics(
        Exporter.csv(started().store, target, type -> true, csv.separator(), Progress.NONE));
  }

  private static StorageEntityTypeExportStatistics statistics(List<Export.Written> files) {
    Map<Long, StorageEntityTypeExportStatistics.TypeStatistic> byType = new TreeMap<>();
    for (Export.Written file : files) {
      byType.put(
          (long) file.type(),
          new StorageEntityTypeExportStatistics.TypeStatistic(
              file.type(), file.typeName(), file.file(), file.entities(), file.bytes()));
    }
    return new StorageEntityTypeExportStatistics(Collections.unmodifiableMap(byType));
  }

  @Override
  public void importFiles(Iterable<? extends Path> files) {
    if (files instanceof Path) {
      throw new IllegalArgumentException("A Path is a list of its names. Pass List.of(path).");
    }
    List<Path> paths = new ArrayList<>();
    files.forEach(paths::add);
    importWith((store, newIds) -> Importer.binary(store, paths, newIds, Progress.NONE));
  }

  @Override
  public void importCsv(Path... sources) {
    importWith((store, newIds) -> Importer.csv(store, List.of(sources), newIds, Progress.NONE));
  }

  private void importWith(BiFunction<FileStore, LongSupplier, Import> reader) {
    lifeCycle.lock();
    try {
      Run current = started();
      current.store.checkWritable();
      if (current.store.highestId() == 0) {
        restore(current, reader);
        return;
      }
      ObjectGraph graph = current.graph;
      graph.withoutLoads(
          () ->
              current.housekeeping.withoutCollecting(
                  () -> {
                    Import records = reader.apply(current.store, graph::reserveId);
                    graph.accept(records);
                    if (records.changesRoot() && root == null) {
                      root = graph.loadRoot(null);
                    }
                  }));
    } finally {
      lifeCycle.unlock();
    }
  }

  /**
   * The export's ids and type numbers may be those that open storers have been given, so this is
   * done between two starts.
   */
  private void restore(Run empty, BiFunction<FileStore, LongSupplier, Import> reader) {
    Object unstored = root;
    empty.stop();
    try (FileStore store = FileStore.open(configuration, surroundings.disk())) {
      ObjectGraph graph = new ObjectGraph(store, connection.settings(classLoaders()), this);
      graph.accept(reader.apply(store, graph::reserveId));
    } catch (RuntimeException | Error failure) {
      try {
        startAfterRestore(unstored);
      } catch (RuntimeException | Error second) {
        suppress(second, failure);
      }
      throw failure;
    }
    startAfterRestore(unstored);
  }

  /** The root that the application has set stays, unless there now is a stored one. */
  private void startAfterRestore(@Nullable Object unstored) {
    root = null;
    try {
      start();
    } finally {
      root = root == null ? unstored : root;
    }
  }

  /** The JVM may throw one instance of {@link OutOfMemoryError} twice. */
  private static void suppress(Throwable second, Throwable first) {
    if (second != first) {
      first.addSuppressed(second);
    }
  }

  @Override
  public StorageRawFileStatistics createStorageStatistics() {
    Run current = started();
    return Statistics.byFile(current.store, current.backup);
  }

  @Override
  public List<StorageTypeStatistics> createTypeStatistics() {
    return Statistics.byType(started().store);
  }

  @Override
  public List<StorageFinding> verify() {
    Run current = started();
    List<StorageFinding> findings = Verifier.verify(current.store);
    current.housekeeping.noteDamage(findings);
    return findings;
  }

  @Override
  public StorageConnection createConnection() {
    return this;
  }

  @Override
  public StorageConfiguration configuration() {
    return configuration;
  }

  @Override
  public PersistenceTypeDictionary typeDictionary() {
    return Origin.of(started().store);
  }
}
