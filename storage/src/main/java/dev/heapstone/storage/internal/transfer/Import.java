package dev.heapstone.storage.internal.transfer;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.records.Incoming;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import dev.heapstone.storage.internal.log.History;
import dev.heapstone.storage.internal.log.IdRanges;
import dev.heapstone.storage.internal.log.Location;
import dev.heapstone.storage.internal.store.FileStore;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers exported records, and checks that they can be one commit. Nothing may be collected from
 * its first record to that commit.
 *
 * <p>An id means the same entity only within one storage's history. So records go either back into
 * the storage that they came from, or into an empty one, which takes over their ids and type
 * numbers. What is refused is an {@link IllegalArgumentException} with the reason.
 */
public final class Import implements Incoming {
  private final FileStore store;
  private final RecordSource stored;
  private final LongSupplier newIds;

  /** The storage before the import. */
  public final Origin own;

  private final NavigableMap<Integer, TypeDefinition> definitions;
  private final Records changed = new Records();
  private final LongSet given = new LongSet();

  /** Ids that were collected after the export. */
  private final LongList revived = new LongList();

  private @Nullable Origin source;
  private long highestId;
  private long entities;
  private long changedEntities;

  public Import(FileStore store, LongSupplier newIds) {
    store.checkWritable();
    this.store = store;
    this.newIds = newIds;

    own = Origin.of(store);
    stored = store.source();
    definitions = new TreeMap<>(own.definitions());
    highestId = own.highestId();
  }

  public boolean isRestore() {
    return own.highestId() == 0;
  }

  /** Takes note of where the next records come from. */
  public void expect(Origin origin) {
    if (!isRestore()) {
      checkIsOwn(origin);
    }
    if (source != null
        && (!source.storageId().equals(origin.storageId())
            || (isRestore()
                && (!source.roots().equals(origin.roots())
                    || source.commit().epoch() != origin.commit().epoch())))) {
      throw new IllegalArgumentException("it is not of the same export as the other files");
    }
    source = source != null && source.highestId() >= origin.highestId() ? source : origin;
    highestId = Math.max(highestId, origin.highestId());
    origin.definitions().forEach(definitions::putIfAbsent);
  }

  private void checkIsOwn(Origin origin) {
    if (!origin.storageId().equals(own.storageId())) {
      throw new IllegalArgumentException(
          "it was exported from another storage, whose ids mean other objects here. Import it into"
              + " an empty storage, started without a root, or export from this one");
    }
    if (!store.index().state().includes(origin.commit())) {
      throw new IllegalArgumentException(
          "it was exported from a commit that is not in this storage's past, so its ids may mean"
              + " other objects here. The storage was restored since, or started more than "
              + History.LONGEST
              + " times. Import it into an empty storage, started without a root");
    }
  }

  /** An id for an entity that has never had one. */
  public long newId() {
    highestId = isRestore() ? highestId + 1 : newIds.getAsLong();
    return highestId;
  }

  /**
   * Points {@code body} past the type number of an id's present record, and returns that number, or
   * 0 if it has none.
   */
  public int readStored(long id, ByteSource body) {
    return id > 0 && stored.read(id, body) ? body.readAtMost(Integer.MAX_VALUE) : 0;
  }

  /** Throws unless the import can have a record of this type for an id that it names. */
  public void checkId(long id, int type) {
    int present = readStored(id, new ByteSource());
    if (source == null ? present == 0 : id > source.highestId()) {
      throw new IllegalArgumentException("is an unknown id");
    }
    String name = requireNonNull(definitions.get(type)).name();
    if (present != 0 && !own.definition(present).name().equals(name)) {
      throw new IllegalArgumentException(
          "is the id of a " + own.definition(present).name() + ", and not of a " + name);
    }
  }

  /** The body starts with the type's number. One that is stored already is left out. */
  public void add(long id, ByteSource body) {
    if (!given.add(id)) {
      throw new IllegalArgumentException("object " + id + " is there twice");
    }
    entities++;
    ByteSource present = new ByteSource();
    if (!stored.read(id, present)) {
      if (id <= own.highestId()) {
        revived.add(id);
      }
    } else if (Arrays.equals(
        present.array(),
        present.position(),
        present.end(),
        body.array(),
        body.position(),
        body.end())) {
      return;
    }
    changed.add(id, body);
    changedEntities++;
  }

  /** Checks the references, and adds what the catalog needs. */
  public void finish() {
    long[] ids = changed.ids();
    for (long id : ids) {
      checkReferences(id);
    }
    if (source != null) {
      source.roots().forEach(this::adopt);
    }
    if (ids.length > 0) {
      definitions.forEach(
          (number, definition) -> {
            if (!own.definitions().containsKey(number)) {
              Catalog.writeDefinition(number, definition, changed.batch);
            }
          });
    }
    ByteSource freed = new ByteSource();
    if (revived.size() > 0 && stored.read(IdRanges.FREED, freed)) {
      // Or a rebuild of the index would leave them out.
      changed.add(
          IdRanges.FREED,
          IdRanges.without(freed, LongStream.of(revived.toArray()).sorted().toArray()).bytes());
    }
  }

  /** A root is never replaced, as all that only it reaches would be collected. */
  private void adopt(Root root, long entity) {
    if (!own.roots().containsKey(root) && given.contains(entity)) {
      root.write(entity, changed.batch);
    } else if (isRestore()) {
      throw new IllegalArgumentException(
          "the root, object "
              + entity
              + ", is not among the files. An empty storage needs a whole export");
    }
  }

  private void checkReferences(long id) {
    ByteSource body = new ByteSource();
    changed.read(id, body);
    LongList referents = new LongList();
    TypeDefinition type;
    try {
      type = definitions.get(body.readAtMost(Integer.MAX_VALUE));
      if (type == null) {
        throw new MalformedException("its type has no definition");
      }
      References.inFields(type, 0, id, body, referents);
      References.inColumns(type, id, highestId, body, referents);
    } catch (MalformedException e) {
      throw new IllegalArgumentException("object " + id + " is malformed: " + e.getMessage(), e);
    }
    for (int i = 0; i < referents.size(); i++) {
      if (!given.contains(referents.get(i))
          && !store.index().locate(referents.get(i), new Location())) {
        throw new IllegalArgumentException(
            "object "
                + id
                + ", a "
                + type.name()
                + ", refers to "
                + referents.get(i)
                + ", which is neither in the storage nor in the files. Import the file of its type"
                + " too");
      }
    }
  }

  public boolean changesRoot() {
    return changed.read(Root.APPLICATION.recordId, new ByteSource());
  }

  /** How many entities it was given. */
  public long entities() {
    return entities;
  }

  /** How many of them differ from what is stored. */
  public long changedEntities() {
    return changedEntities;
  }

  @Override
  public long[] changedIds() {
    return changed.ids();
  }

  @Override
  public RecordStore preview() {
    return new Preview(store, changed, highestId);
  }

  @Override
  public boolean readsStore() {
    return false;
  }

  @Override
  public RecordBatch prepare() {
    return changed.batch;
  }

  @Override
  public void succeeded() {}

  @Override
  public void failed() {}
}
