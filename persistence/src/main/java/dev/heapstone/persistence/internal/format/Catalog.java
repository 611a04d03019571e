package dev.heapstone.persistence.internal.format;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.persistence.internal.records.RecordStore;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The records that describe a storage: its {@link Root}s and its type definitions. They have the
 * ids below zero. Type number <i>n</i> is defined by the record with id -<i>n</i>.
 */
public final class Catalog {
  /** Lower numbers mark the catalog's own records. */
  public static final int FIRST_TYPE = 3;

  /** No id is higher, so that sums and distances of ids do not overflow. */
  private static final long HIGHEST_ID = 1L << 59;

  private static final int DEFINITION = 1;

  private Catalog() {}

  /** Returns an id that was read, or throws if no entity can have it. */
  public static long checkedId(long id) {
    if (id < 0 || id > HIGHEST_ID) {
      throw new MalformedException("it has the id " + id);
    }
    return id;
  }

  public static void writeDefinition(int number, TypeDefinition definition, RecordBatch batch) {
    byte[] bytes = definition.toBytes();
    ByteSink out = batch.begin();
    out.writeUnsigned(DEFINITION);
    out.writeBytes(bytes, 0, bytes.length);
    batch.end(-number);
  }

  public static TypeDefinition readDefinition(int number, RecordSource source) {
    ByteSource in = new ByteSource();
    if (number < FIRST_TYPE || !source.read(-number, in) || in.readUnsigned() != DEFINITION) {
      throw new MalformedException("type " + number + " has no definition");
    }
    return TypeDefinition.read(in);
  }

  /** All definitions, by type number. */
  public static NavigableMap<Integer, TypeDefinition> readDefinitions(RecordStore store) {
    return readDefinitions(store.catalogIds(), store.source());
  }

  /** The definitions among these records. */
  public static NavigableMap<Integer, TypeDefinition> readDefinitions(
      long[] ids, RecordSource source) {
    NavigableMap<Integer, TypeDefinition> definitions = new TreeMap<>();
    ByteSource in = new ByteSource();
    for (long id : ids) {
      if (source.read(id, in) && in.readUnsigned() == DEFINITION) {
        if (id < -Integer.MAX_VALUE) {
          throw new MalformedException("it has the id " + id);
        }
        definitions.put((int) -id, TypeDefinition.read(in));
      }
    }
    return definitions;
  }
}
