package dev.heapstone.persistence.internal.graph;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.persistence.Persistence;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.handler.StoredTypes;
import dev.heapstone.persistence.internal.handler.TypeDictionary;
import dev.heapstone.persistence.internal.handler.TypeSettings;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.records.Commit;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.persistence.internal.registry.Registry;
import dev.heapstone.persistence.internal.storing.GraphStorer;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies a graph by storing it in memory and loading it again. */
public final class Copier {
  /**
   * The records of one commit, which never counts as succeeded: the originals are to keep no trace
   * of it.
   */
  private static final class Scratch implements RecordStore, RecordSource {
    private RecordBatch batch = new RecordBatch();
    private final LongMap<Integer> records = new LongMap<>();
    private long highestId;

    @Override
    public void commit(Commit commit) {
      batch = commit.prepare();
      for (int record = 0; record < batch.size(); record++) {
        records.put(batch.id(record), record);
        highestId = Math.max(highestId, batch.id(record));
      }
    }

    @Override
    public boolean read(long id, ByteSource body) {
      Integer record = records.get(id);
      if (record != null) {
        body.reset(
            batch.bytes(record), batch.start(record), batch.start(record) + batch.length(record));
      }
      return record != null;
    }

    @Override
    public boolean isOpen() {
      return false;
    }

    @Override
    public void checkWritable() {}

    @Override
    public long highestId() {
      return highestId;
    }

    @Override
    public long[] catalogIds() {
      return new long[0];
    }

    @Override
    public RecordSource source() {
      return this;
    }

    @Override
    public void expect(long[] ids) {}
  }

  private final TypeDictionary dictionary;
  private final StoredTypes types;

  /** Stands in for a storage's load lock, which guards the types. */
  private final ReentrantLock lock = new ReentrantLock();

  public Copier(List<PersistenceTypeHandler<?>> handlers) {
    handlers.forEach(TypeSettings::check);
    dictionary =
        new TypeDictionary(
            new TreeMap<>(),
            new TypeSettings(
                (type, field) -> false,
                (type, field) -> true,
                handlers,
                Map.of(),
                name -> classLoaders(),
                Persistence.RefactoringMapping(),
                null),
            null);
    types = new StoredTypes(dictionary);
  }

  Copier(TypeSettings settings) {
    dictionary = new TypeDictionary(new TreeMap<>(), settings, null);
    types = new StoredTypes(dictionary);
  }

  private List<ClassLoader> classLoaders() {
    return Stream.concat(
            dictionary.knownTypes().stream().map(known -> known.type().getClassLoader()),
            Stream.of(
                Thread.currentThread().getContextClassLoader(), Copier.class.getClassLoader()))
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  /** A value is its own copy. */
  public Object copy(Object original) {
    if (Values.isValue(original)) {
      return original;
    }
    Scratch scratch = new Scratch();
    Registry registry = new Registry(0);
    Loader unused = new Loader(() -> scratch, registry, dictionary, types);
    Storer storer =
        new GraphStorer(
            new Storing(
                () -> scratch,
                registry,
                dictionary,
                unused.lazyOwner,
                unused.looseParts,
                unused.failedRefills,
                new AtomicLong()),
            false);
    long id = storer.store(original);
    storer.commit();
    lock.lock();
    try {
      dictionary.knownTypes().forEach(dictionary::markStored);
      return loadAll(id, scratch);
    } finally {
      lock.unlock();
    }
  }

  /**
   * What a copy of an object takes over: its fields, boxed, and then its elements. The classes that
   * a serial form names are left out.
   */
  public List<@Nullable Object> parts(Object original) {
    List<@Nullable Object> parts =
        Values.isValue(original) ? List.of() : dictionary.parts(original);
    return parts.isEmpty() || !dictionary.handlerOf(original).definition().isSerialForm()
        ? parts
        : parts.stream().filter(part -> !(part instanceof Class<?>)).toList();
  }

  private Object loadAll(long first, Scratch scratch) {
    Registry registry = new Registry(scratch.highestId);
    Loader loader = new Loader(() -> scratch, registry, dictionary, types);
    Object copy = loader.require(first);
    // What was found behind a Lazy has a higher id than that.
    for (long id = first; id <= scratch.highestId; id++) {
      if (registry.get(id) instanceof LazyReference<?> lazy && lazy.idIn(loader.lazyOwner) >= 0) {
        lazy.leaveStorage(lazy.lastId() == 0 ? null : loader.load(lazy.lastId()));
      }
    }
    for (long id = first; id <= scratch.highestId; id++) {
      Object entity = registry.get(id);
      if (entity != null) {
        dictionary.handlerOf(entity).leaveStorage(entity);
      }
    }
    return copy;
  }
}
