package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import java.util.Map;

/**
 * The stored entities that are changed, or reach a changed one without passing a {@code Lazy}. No
 * record knows what refers to it, so all are read: up and down in turn, until nothing is added.
 */
final class Impact {
  private final RecordStore store;
  private final RecordSource source;
  private final Map<Integer, TypeDefinition> definitions;
  private final ByteSource body = new ByteSource();

  final LongSet changed = new LongSet();
  final LongSet affected = new LongSet();

  /** The affected ones that a {@code Lazy} refers to. */
  final LongSet behindLazies = new LongSet();

  Impact(RecordStore store, long[] changedIds) {
    this.store = store;
    source = store.source();
    definitions = Catalog.readDefinitions(store);
    for (long id : changedIds) {
      if (id > 0) {
        changed.add(id);
        affected.add(id);
      }
    }
    for (boolean up = false; spread(up); ) {
      up = !up;
    }
  }

  private boolean spread(boolean up) {
    boolean grown = false;
    LongList referents = new LongList();
    for (long i = 1; i <= store.highestId(); i++) {
      long id = up ? i : store.highestId() + 1 - i;
      boolean isLazy = read(id, referents, false);
      if (anyIsAffected(referents)) {
        if (isLazy) {
          behindLazies.add(referents.get(0));
        } else {
          grown |= affected.add(id);
        }
      }
    }
    return grown;
  }

  private boolean anyIsAffected(LongList ids) {
    for (int i = 0; i < ids.size(); i++) {
      if (affected.contains(ids.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the members of a set, or the keys of a map, may have changed. */
  boolean reachesKeysOf(long id) {
    LongList keys = new LongList();
    read(id, keys, true);
    return anyIsAffected(keys);
  }

  /** A changed entity that an owner reaches without passing any of {@code held}, or 0. */
  long changedPart(long owner, LongSet held) {
    LongList queue = new LongList();
    LongList referents = new LongList();
    queue.add(owner);
    held.add(owner);
    for (int next = 0; next < queue.size(); next++) {
      boolean isLazy = read(queue.get(next), referents, false);
      for (int i = 0; i < referents.size() && !isLazy; i++) {
        long part = referents.get(i);
        if (affected.contains(part) && held.add(part)) {
          if (changed.contains(part)) {
            return part;
          }
          queue.add(part);
        }
      }
    }
    return 0;
  }

  /** Gives what an entity refers to, and returns whether it is a {@code Lazy}. */
  private boolean read(long id, LongList referents, boolean withoutValues) {
    referents.truncate(0);
    if (!source.read(id, body)) {
      return false;
    }
    TypeDefinition type = definitions.get(body.readAtMost(Integer.MAX_VALUE));
    if (type == null) {
      throw new MalformedException("the type of object " + id + " has no definition");
    }
    References.inFields(type, 0, id, body, referents);
    int keysEnd =
        referents.size() + References.inColumns(type, id, store.highestId(), body, referents);
    if (withoutValues) {
      referents.truncate(keysEnd);
    }
    return type.name().equals(Lazy.class.getName());
  }
}
