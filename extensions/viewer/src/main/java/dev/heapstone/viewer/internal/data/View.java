package dev.heapstone.viewer.internal.data;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.store.Reading;
import dev.heapstone.storage.internal.transfer.Origin;
import java.util.Arrays;

/** A storage at one commit, for one request. */
public final class View implements AutoCloseable {
  private static final int CACHE_BYTES = 4 << 20;

  /** The viewer shares its heap with the application. */
  private static final long LARGEST_RECORD = Runtime.getRuntime().maxMemory() / 16;

  /** An entity's record. The body is past the type's number. */
  record Stored(long id, int typeId, TypeDefinition type, int bytes, ByteSource body) {
    Content content() {
      return new Content(type, id, new ByteSource(body.array(), body.position(), body.end()));
    }
  }

  public final Origin origin;
  private final Snapshot snapshot;
  private final Reading reading;

  public View(FileStore store) {
    snapshot = store.index().snapshot();
    try {
      origin = Origin.of(store, snapshot);
    } catch (RuntimeException | Error e) {
      snapshot.close();
      throw e;
    }
    reading = new Reading(snapshot, store.reader(), CACHE_BYTES);
  }

  /** The numbers of the index's pages that have entities. */
  long[] pages() {
    return Arrays.stream(snapshot.pageNumbers()).filter(page -> page >= 0).toArray();
  }

  /** The {@link #start} of each entity in a page, read one at a time. */
  Iterable<Stored> startsIn(long page) {
    long[] ids = Arrays.stream(snapshot.idsIn(page)).filter(id -> id > 0).toArray();
    reading.expect(ids);
    return () -> Arrays.stream(ids).mapToObj(this::start).iterator();
  }

  /** A record, of which a large one ends with its first block. */
  Stored start(long id) {
    return read(id, false);
  }

  Stored whole(long id) {
    Stored start = start(id);
    if (start.bytes() > LARGEST_RECORD) {
      throw new Refusal(
          400,
          "Object "
              + id
              + " takes "
              + start.bytes()
              + " bytes, and the viewer reads none above a sixteenth of the heap. Use 'heapstone view' with a larger one.");
    }
    return read(id, true);
  }

  private Stored read(long id, boolean whole) {
    ByteSource body = new ByteSource();
    if (id <= 0 || id > origin.highestId() || !reading.read(id, body, whole)) {
      throw new Refusal(404, "No object has the id " + id + ".");
    }
    int typeId = body.readAtMost(Integer.MAX_VALUE);
    return new Stored(id, typeId, origin.definition(typeId), reading.length(), body);
  }

  @Override
  public void close() {
    snapshot.close();
  }
}
