package dev.heapstone.storage.internal.store;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.FieldKind;
import dev.heapstone.persistence.internal.format.References;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.records.RecordSource;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.index.Index;
import dev.heapstone.storage.internal.index.Locator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the types and references of records, with no class but from their stored definitions. */
public final class Tracer {
  private static final int CACHE_BYTES = 4 << 20;

  private record Layout(TypeDefinition definition, boolean hasReferences) {}

  private final Index index;
  private final Reading reading;
  private final Reading catalog;
  private final LongMap<Layout> layouts = new LongMap<>();
  private final ByteSource body = new ByteSource();
  private int length;

  /** Reads as of {@code locator}: the store's index, or a snapshot of it. */
  public Tracer(FileStore store, Locator locator) {
    index = store.index();
    reading = new Reading(locator, store.reader(), CACHE_BYTES);
    catalog = new Reading(locator, store.reader(), 0);
  }

  /** See {@link RecordSource#expect}. */
  public void expect(long[] ids) {
    reading.expect(ids);
  }

  /** The id of a root's entity, or 0. */
  public long root(Root root) {
    try {
      return root.read(catalog);
    } catch (MalformedException e) {
      throw catalog.malformed(root.recordId, catalog.last().address, e);
    }
  }

  /** Throws unless the record with this id defines a type. */
  public void checkDefinition(long id) {
    try {
      layout((int) Math.min(Integer.MAX_VALUE, -id));
    } catch (MalformedException e) {
      throw new StorageException(String.valueOf(e.getMessage()), e);
    }
  }

  /**
   * Reads an entity's record.
   *
   * @param referents takes the ids that it refers to, unless this is null
   * @return its type, or null if it has no record
   */
  public @Nullable TypeDefinition read(long id, @Nullable LongList referents) {
    if (!reading.read(id, body, false)) {
      return null;
    }
    length = reading.length();
    try {
      Layout layout = layout(body.readAtMost(Integer.MAX_VALUE));
      if (referents == null || !layout.hasReferences()) {
        return layout.definition();
      }
      if (reading.last().extent < 0) {
        // Only now, as a large array of numbers need not fit the heap for this.
        if (!reading.read(id, body)) {
          return null;
        }
        layout = layout(body.readAtMost(Integer.MAX_VALUE));
      }
      References.inFields(layout.definition(), 0, id, body, referents);
      References.inColumns(layout.definition(), id, index.highestId(), body, referents);
      if (body.remaining() > 0) {
        throw new MalformedException("it is longer than its type says");
      }
      return layout.definition();
    } catch (MalformedException e) {
      throw reading.malformed(id, reading.last().address, e);
    }
  }

  /** The bytes of the record that was last read. */
  public int length() {
    return length;
  }

  private Layout layout(int type) {
    Layout layout = layouts.get(type);
    if (layout == null) {
      TypeDefinition definition = Catalog.readDefinition(type, catalog);
      layout =
          new Layout(
              definition,
              Stream.concat(definition.fields().stream(), definition.columns().stream())
                  .anyMatch(field -> field.kind() == FieldKind.REFERENCE));
      layouts.put(type, layout);
    }
    return layout;
  }
}
