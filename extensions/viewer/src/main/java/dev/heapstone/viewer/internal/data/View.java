package dev.heapstone.viewer.internal.data;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.persistence.internal.format.Content;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.StorageException;
import dev.heapstone.storage.internal.index.Snapshot;
import dev.heapstone.storage.internal.store.FileStore;
import dev.heapstone.storage.internal.store.Reading;
import dev.heapstone.storage.internal.transfer.Origin;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A storage at one commit, for one request. */
public final class View implements AutoCloseable {
  private static final int CACHE_BYTES = 4 << 20;

  /**
   * The viewer shares its heap with the application, so one request at a time may read a larger
   * record.
   */
  private static final int LARGE = 1 << 18;

  private static final Semaphore LARGE_READ = new Semaphore(1, true);
  private static final int PATIENCE_SECONDS = 20;

  /** An entity's record. The body is past the type's number. */
  record Stored(long id, int typeId, TypeDefinition type, int bytes, ByteSource body) {
    Content content() {
      return new Content(type, id, new ByteSource(body.array(), body.position(), body.end()));
    }

    /** Null for the start of a record whose fields do not end in its first block. */
    @Nullable Content contentIfWhole() {
      try {
        return content();
      } catch (MalformedException e) {
        return null;
      }
    }
  }

  public final Origin origin;
  private final FileStore store;
  private final Snapshot snapshot;
  private final Reading reading;
  private boolean mayReadLarge;

  public View(FileStore store) {
    this.store = store;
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

  /** The ids in a page, which are about to be read. */
  long[] idsIn(long page) {
    long[] ids = Arrays.stream(snapshot.idsIn(page)).filter(id -> id > 0).toArray();
    reading.expect(ids);
    return ids;
  }

  /** The {@link #start}, or null once {@code damage} has heard why not. */
  @Nullable Stored startUnlessDamaged(long id, Consumer<String> damage) {
    try {
      return start(id);
    } catch (StorageException e) {
      store.checkOpen();
      damage.accept("Object " + id + " cannot be read. " + e.getMessage());
      return null;
    }
  }

  /** A record, of which a large one ends with its first block. */
  Stored start(long id) {
    return read(id, false);
  }

  Stored whole(long id) {
    Stored start = start(id);
    if (start.bytes() > LARGE) {
      // Elements are decoded one by one, but a large field is copied several times on its way out.
      long most = Runtime.getRuntime().maxMemory() / (start.contentIfWhole() == null ? 128 : 16);
      if (start.bytes() > most) {
        throw new Refusal(
            400,
            "Object "
                + id
                + " takes "
                + start.bytes()
                + " bytes, and this heap allows the viewer "
                + most
                + ". Use 'heapstone view' with a larger one.");
      }
      awaitTurn();
    }
    return read(id, true);
  }

  private void awaitTurn() {
    try {
      mayReadLarge = mayReadLarge || LARGE_READ.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (!mayReadLarge) {
      throw new Refusal(
          503, "Another request is reading large objects. Try again when that has ended.");
    }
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
    if (mayReadLarge) {
      LARGE_READ.release();
    }
    snapshot.close();
  }
}
