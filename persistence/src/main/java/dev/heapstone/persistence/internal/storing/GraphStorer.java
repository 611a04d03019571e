package dev.heapstone.persistence.internal.storing;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceCommitListener;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.Storer;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.lazy.HeapGrowth;
import dev.heapstone.persistence.internal.records.RecordStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Storer}. */
public final class GraphStorer implements Storer {
  private static final PersistenceCommitListener[] NO_LISTENERS = {};

  private final Storing storing;
  private final boolean eager;
  private final List<PersistenceCommitListener> listeners = new ArrayList<>();
  private Set<Object> skipped = Set.of();
  private @Nullable Draft draft;

  public GraphStorer(Storing storing, boolean eager) {
    this.storing = storing;
    this.eager = eager;
  }

  @Override
  public long store(Object instance) {
    return encode(new Object[] {instance})[0];
  }

  @Override
  public long[] storeAll(Object... instances) {
    return encode(instances);
  }

  @Override
  public void storeAll(Iterable<?> instances) {
    List<Object> all = new ArrayList<>();
    for (Object instance : instances) {
      all.add(instance);
    }
    encode(all.toArray());
  }

  /** Adds the root, and the record that names it. Returns its id, or 0 for null. */
  public long storeRoot(Root which, Supplier<@Nullable Object> root) {
    return encoder().encodeRoot(which, root);
  }

  private long[] encode(Object[] instances) {
    try {
      return encoder().encode(instances);
    } catch (OutOfMemoryError e) {
      if (draft == null || draft.isTorn() || !storing.lazyOwner().makeRoom(!eager)) {
        throw e;
      }
      return encoder().encode(instances);
    }
  }

  private Encoder encoder() {
    if (storing.lazyOwner().isLoading()) {
      throw new PersistenceException(
          "Cannot store while this thread is loading: the objects are not complete yet. Move the"
              + " store out of the record constructor, hashCode or compareTo that the load runs.");
    }
    if (draft == null || (draft.size() == 0 && !draft.isTorn())) {
      draft = new Draft(storing);
    }
    storeOf(draft).checkWritable();
    return new Encoder(storing, draft, eager, skipped);
  }

  private RecordStore storeOf(Draft current) {
    if (current.isTorn()) {
      throw new PersistenceException(
          "This storer ran out of memory while it took back a failed call. Clear it, and store its"
              + " objects again.");
    }
    if (current.store != storing.store().get()) {
      throw new PersistenceException(
          "The storage was restarted during this store, which put its objects back to their stored"
              + " state. Clear the storer, and make the change again.");
    }
    return current.store;
  }

  @Override
  public void commit() {
    // Copied first, so that a full heap cannot make a commit that has happened look failed.
    PersistenceCommitListener[] waiting = listeners.toArray(NO_LISTENERS);
    if (draft != null && (draft.size() > 0 || draft.isTorn())) {
      HeapGrowth growth = draft.growth();
      try {
        storeOf(draft).commit(draft);
      } finally {
        draft.weakenClaims();
      }

      draft = null;
      storing.lazyOwner().committed(growth);
    }
    clear();
    notifyAll(waiting);
  }

  /** Calls each listener, whatever the others throw. */
  private static void notifyAll(PersistenceCommitListener[] listeners) {
    PersistenceException failure = null;
    Error error = null;
    for (PersistenceCommitListener listener : listeners) {
      try {
        listener.onAfterCommit();
      } catch (RuntimeException e) {
        if (failure == null) {
          failure = new PersistenceException("The commit succeeded, but a listener threw " + e, e);
        } else {
          failure.addSuppressed(e);
        }
      } catch (Error e) {
        error = error == null ? e : error;
      }
    }
    if (error != null) {
      throw error;
    }
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public void clear() {
    Draft dropped = draft;
    draft = null;
    skipped = Set.of();
    listeners.clear();
    if (dropped != null && !dropped.isTorn()) {
      dropped.rollBack(Draft.Mark.EMPTY);
    }
  }

  @Override
  public boolean skip(Object instance) {
    requireNonNull(instance, "Cannot skip null");
    if (skipped.isEmpty()) {
      skipped = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    return skipped.add(instance);
  }

  @Override
  public long size() {
    return draft == null ? 0 : draft.size();
  }

  @Override
  public void registerCommitListener(PersistenceCommitListener listener) {
    listeners.add(requireNonNull(listener, "listener"));
  }
}
