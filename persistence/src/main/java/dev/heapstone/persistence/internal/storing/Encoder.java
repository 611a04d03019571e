package dev.heapstone.persistence.internal.storing;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSink;
import dev.heapstone.base.internal.collections.Frontier;
import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.base.internal.collections.RunList;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import dev.heapstone.persistence.internal.classes.Failures;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.handler.KnownType;
import dev.heapstone.persistence.internal.handler.RecordWriter;
import dev.heapstone.persistence.internal.handler.Slot;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.registry.LooseParts;
import dev.heapstone.persistence.internal.registry.Registry;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code store}: walks the graph in the order of a {@link Frontier} and adds records to
 * a {@link Draft}. It holds no lock, and either adds all or nothing.
 */
final class Encoder extends RecordWriter {
  /**
   * An array that only follows its owner is worth comparing with its stored record from this size.
   */
  private static final int LARGE_ARRAY_BYTES = 4096;

  private static final int NO_PARENT = -1;

  private final Storing storing;
  private final Registry registry;
  private final Draft draft;
  private final boolean eager;
  private final Set<Object> skipped;
  private final Draft.Mark start;
  private final long stamp;

  // The queue: a row for each entity to write, with the row that it was reached from.
  private final List<Object> entities = new ArrayList<>(1);
  private final List<KnownType> types = new ArrayList<>(1);
  private final RunList ids = new RunList(1);
  private final IntList parents = new IntList();
  private final LongSet queued = new LongSet();

  /** The rows of arrays that are stored already, and are written because their owner is. */
  private final BitSet followers = new BitSet(0);

  /** The rows of collections that are private to a container, as are the collections in them. */
  private final BitSet nesting = new BitSet(0);

  /** The rows that were reached through a wrapper. */
  private final BitSet guarded = new BitSet(0);

  private @Nullable Knots knots;
  private int current = NO_PARENT;

  Encoder(Storing storing, Draft draft, boolean eager, Set<Object> skipped) {
    super(storing.dictionary());
    this.storing = storing;
    this.registry = storing.registry();
    this.draft = draft;
    this.eager = eager;
    this.skipped = skipped;
    start = draft.mark();
    // Taken before any state is read, so a later stamp has seen all that this call was meant to.
    stamp = storing.stamps().incrementAndGet();
  }

  long encodeRoot(Supplier<@Nullable Object> roots) {
    Object root = roots.get();
    long id = root == null ? 0 : encode(new Object[] {root})[0];
    Catalog.writeRoot(id, draft.batch);
    draft.added(this, stamp, false);
    return id;
  }

  long[] encode(Object[] instances) {
    for (Object instance : instances) {
      requireNonNull(instance, "Cannot store null");
    }
    boolean done = false;
    try {
      long[] result = new long[instances.length];
      for (int i = 0; i < result.length; i++) {
        long id = draft.claim(instances[i], 0);
        result[i] = Math.abs(id);
        enqueue(instances[i], typeOf(instances[i]), result[i]);
        if (id < 0) {
          enqueueOwner(instances[i]);
        }
      }
      Lookahead lookahead = new Lookahead(registry);
      Frontier frontier = new Frontier();
      while (frontier.advance(entities.size())) {
        writeWindow(frontier.start(), frontier.end(), lookahead);
      }
      done = true;
      return result;
    } catch (Refusal e) {
      Object refused = refused();
      throw new PersistenceExceptionTypeNotPersistable(
          (refused != null ? refused : entities.get(current)).getClass(),
          "Cannot store " + path(refused) + ": " + e.getMessage());
    } catch (RuntimeException | ReflectiveOperationException e) {
      String where = current == NO_PARENT ? "the object" : path(null);
      String what =
          current == NO_PARENT ? "" : ", a " + types.get(current).handler().definition().name();
      throw new PersistenceException(
          "Cannot store " + where + what + ": " + Failures.describe(e), e);
    } finally {
      if (!done) {
        draft.rollBack(start);
      }
    }
  }

  private void writeWindow(int first, int end, Lookahead lookahead)
      throws ReflectiveOperationException {
    if (end - first >= Lookahead.WORTHWHILE) {
      current = first;
      lookahead.touch(entities, types, first, end);
    }
    for (current = first; current < end; current++) {
      writeCurrent();
    }
  }

  private void writeCurrent() throws ReflectiveOperationException {
    Object entity = entities.get(current);
    KnownType type = types.get(current);
    long id = ids.get(current);
    ByteSink out = draft.batch.begin();
    int before = out.size();
    Object monitor = guarded.get(current) ? monitor() : null;
    if (monitor == null) {
      writeRecord(entity, type, id, out);
    } else {
      synchronized (monitor) {
        writeRecord(entity, type, id, out);
      }
    }
    if (type.handler().isRebuilt()) {
      knots = knots != null ? knots : new Knots(storing.dictionary());
      knots.check(entity);
    }
    draft.batch.end(id);
    draft.added(entity, stamp, out.size() - before >= LARGE_ARRAY_BYTES && followers.get(current));
  }

  /** The synchronized wrapper around the entity being written, if it was reached through one. */
  private @Nullable Object monitor() {
    for (int row = current; guarded.get(row); row = parents.get(row)) {
      if (types.get(parents.get(row)).handler().guardsParts()) {
        return entities.get(parents.get(row));
      }
    }
    return null;
  }

  @Override
  protected long idOf(Object entity, KnownType type, Slot slot, long guess) {
    if (!skipped.isEmpty() && skipped.contains(entity)) {
      return idOfSkipped(entity, slot);
    }
    long id = draft.claim(entity, guess);
    boolean nests =
        (slot.nests() || nesting.get(current))
            && (entity instanceof Collection<?> || entity instanceof Map<?, ?>);
    if (id < 0) {
      if (enqueue(entity, type, -id)) {
        note(slot, nests, false);
      }
      enqueueOwner(entity);
      return -id;
    }
    if ((eager || nests || slot.rewrites(entity)) && enqueue(entity, type, id)) {
      note(slot, nests, !eager && entity.getClass().isArray());
    }
    return id;
  }

  @Override
  protected int storedRun(@Nullable Object[] column, int row, long id, Slot slot) {
    return eager || !skipped.isEmpty() || nesting.get(current) || !slot.rewritesNothing()
        ? 0
        : draft.storedRun(column, row, id);
  }

  /** Notes how the last row was reached. */
  private void note(Slot slot, boolean nests, boolean follows) {
    int row = entities.size() - 1;
    if (nests) {
      nesting.set(row);
    }
    if (follows) {
      followers.set(row);
    }
    if (slot.isWrapped()) {
      guarded.set(row);
    }
  }

  private long idOfSkipped(Object entity, Slot slot) {
    long id = registry.findUsable(entity, draft.claimed);
    if (id == 0 && !slot.takesNull()) {
      throw new IllegalStateException(
          "it holds a skipped "
              + entity.getClass().getTypeName()
              + " that was never stored, and only a plain class's field can hold null instead.");
    }
    draft.mention(entity);
    return id;
  }

  @Override
  protected long referentOf(LazyReference<?> lazy, Slot slot) {
    Object referent = lazy.peek();
    long id = lazy.idIn(storing.lazyOwner());
    if (referent == null && id >= 0) {
      return id;
    }
    if (referent == null) {
      referent = loadFromOtherStorage(lazy);
    }
    long now = referent == null ? 0 : idOf(referent, typeOf(referent, slot), slot, 0);
    if (id > 0 && now != id) {
      // A converted or shared referent can have another id than it was loaded by. Until all open
      // storers have committed, the reference and its record may each end up with either.
      storing.lazyOwner().holdFor(lazy, id);
      storing.lazyOwner().holdFor(lazy, now);
    }
    draft.addLazy(lazy, now, referent);
    return now;
  }

  private static @Nullable Object loadFromOtherStorage(Lazy<?> lazy) {
    try {
      return lazy.get();
    } catch (RuntimeException e) {
      throw new IllegalStateException(
          "its referent is in another storage, or belongs to an earlier start of this one and must be taken from root() again. Loading it failed: "
              + e.getMessage(),
          e);
    }
  }

  @Override
  protected void uses(KnownType type) {
    if (!type.isStored()) {
      draft.addType(type);
    }
  }

  /** See {@link LooseParts}. */
  private void enqueueOwner(Object part) {
    WeakReference<Object> reference = storing.looseParts().ownerOf(part);
    Object owner = reference == null ? null : reference.get();
    if (owner != null) {
      enqueue(owner, typeOf(owner), Math.abs(draft.claim(owner, 0)));
    } else if (reference != null && current == NO_PARENT) {
      throw new IllegalStateException(
          "it was made when its owner was loaded, and that owner has since left memory or been reset by a restart. Take it from the owner again, and keep the owner in a variable from the change to the store.");
    }
  }

  private boolean enqueue(Object entity, KnownType type, long id) {
    if (!queued.add(id)) {
      return false;
    }
    entities.add(entity);
    types.add(type);
    ids.add(id);
    parents.add(current);
    return true;
  }

  /** The path to the entity being written, and from there to a referent of it if one is given. */
  private String path(@Nullable Object referent) {
    FieldPath path = new FieldPath(referent);
    for (int row = current; row != NO_PARENT; row = parents.get(row)) {
      path.addOwner(entities.get(row), types.get(row).handler());
    }
    return path.toString();
  }
}
