package dev.heapstone.persistence.internal.storing;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.Frontier;
import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import dev.heapstone.persistence.internal.classes.Failures;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.handler.Cell;
import dev.heapstone.persistence.internal.handler.KnownType;
import dev.heapstone.persistence.internal.handler.RecordWriter;
import dev.heapstone.persistence.internal.handler.Slot;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.registry.LooseParts;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code store}: walks the graph in the order of a {@link Frontier} and adds records to
 * a {@link Draft}. It holds no lock, and either adds all or nothing.
 */
final class Encoder extends RecordWriter {

  private final Storing storing;

  private final Draft draft;
  private final boolean eager;
  private final Set<Object> skipped;
  private final Draft.Mark start;
  private final long stamp;

  private final Backlog backlog = new Backlog();

  /** The records of the arrays that only follow their owner. */
  private final IntList followers = new IntList();

  /** What takes back this call's effects on the application's objects, if the call fails. */
  private final List<Runnable> undos = new ArrayList<>(0);

  private int records;
  private @Nullable Knots knots;

  Encoder(Storing storing, Draft draft, boolean eager, Set<Object> skipped) {
    super(storing.dictionary(), draft.batch);
    this.storing = storing;

    this.draft = draft;
    this.eager = eager;
    this.skipped = skipped;
    start = draft.mark();
    records = start.records();
    // Taken before any state is read, so a later stamp has seen all that this call was meant to.
    stamp = storing.stamps().incrementAndGet();
  }

  long encodeRoot(Root which, Supplier<@Nullable Object> roots) {
    Object root = roots.get();
    long id = root == null ? 0 : encode(new Object[] {root})[0];
    which.write(id, draft.batch);
    draft.stampNewRecords(stamp);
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
        long id = draft.claim(instances[i]);
        result[i] = Math.abs(id);
        backlog.add(instances[i], typeOf(instances[i]), result[i], Backlog.NO_PARENT, 0);
        if (id < 0) {
          enqueueOwner(instances[i]);
        }
      }
      writeBacklog();
      done = true;
      return result;
    } catch (Refusal e) {
      Object refused = refused();
      throw new PersistenceExceptionTypeNotPersistable(
          (refused != null ? refused : backlog.entity(owner)).getClass(),
          "Cannot store " + backlog.path(owner, refused) + ": " + e.getMessage());
    } catch (RuntimeException | ReflectiveOperationException e) {
      String what =
          owner == Backlog.NO_PARENT
              ? "the object"
              : backlog.path(owner, null)
                  + ", a "
                  + backlog.type(owner).handler().definition().name();
      throw new PersistenceException("Cannot store " + what + ": " + Failures.describe(e), e);

    } finally {
      if (!done) {
        takeBack();
      }
    }
  }

  private void takeBack() {
    try {
      draft.rollBack(start);
    } finally {
      for (int i = undos.size() - 1; i >= 0; i--) {
        undos.get(i).run();
      }
    }
  }

  private void writeBacklog() throws ReflectiveOperationException {
    Frontier frontier = new Frontier();
    while (frontier.advance(backlog.size())) {
      writeWindow(frontier.start(), frontier.end());
    }
    finish();
    backlog.mentionIn(draft);
    draft.stampNewRecords(stamp);
    for (int i = 0; i < followers.size(); i++) {
      draft.dropIfUnchanged(followers.get(i));
    }
  }

  private void writeWindow(int first, int end) throws ReflectiveOperationException {
    for (int row = first; row < end; ) {
      row = writeUntilFull(row, end);
      flush();
    }
  }

  /** Returns the first row that is left. */
  private int writeUntilFull(int first, int end) throws ReflectiveOperationException {
    int row = first;
    while (row < end && !isFull()) {
      write(row++);
    }
    return row;
  }

  private void write(int row) throws ReflectiveOperationException {
    owner = row;
    Object monitor = backlog.monitor(row);
    if (monitor == null) {
      visit(row);
    } else {
      synchronized (monitor) {
        visit(row);
      }
    }
  }

  private void visit(int row) throws ReflectiveOperationException {
    Object entity = backlog.entity(row);
    KnownType type = backlog.type(row);
    if (backlog.is(row, Backlog.REVISITED)) {
      followNestedCollections(entity, type);
      return;
    }
    if (storing.failedRefills().contains(backlog.id(row))) {
      throw new IllegalStateException(
          "a reload or an import failed while it filled this object, which may so be incomplete."
              + " Reload it again, or restart the storage.");
    }
    writeRecord(entity, type, backlog.id(row));
    if (type.handler().isRebuilt()) {
      knots = knots != null ? knots : new Knots(storing.dictionary());
      knots.check(entity);
    }
    if (backlog.is(row, Backlog.FOLLOWS)) {
      followers.add(records);
    }
    records++;
  }

  private void followNestedCollections(Object collection, KnownType type) {
    // What a synchronized wrapper holds is read under its monitor, as at the first visit.
    Slot slot = Slot.plain(type.handler().guardsParts() || backlog.is(owner, Backlog.GUARDED));
    for (Object part : type.handler().parts(collection)) {
      if (part != null && slot.nests(part, true) && !skipped.contains(part)) {
        idOf(part, slot);
      }
    }
  }

  @Override
  protected void identify(Cell[] cells, int all) {
    int count = skipped.isEmpty() ? all : takeOutSkipped(cells, all);
    Object[] entities = new Object[count];
    for (int i = 0; i < count; i++) {
      entities[i] = cells[i].entity();
    }
    follow(cells, draft.claimAll(entities));
  }

  /** Identifies the skipped entities, and returns how many are left. */
  private int takeOutSkipped(Cell[] cells, int all) {
    int count = 0;
    for (int i = 0; i < all; i++) {
      Cell cell = cells[i];
      if (skipped.contains(cell.entity())) {
        owner = cell.owner();
        cell.setId(idOfSkipped(cell.entity(), cell.slot()));
      } else {
        cells[count++] = cell;
      }
    }
    return count;
  }

  private void follow(Cell[] cells, long[] claims) {
    for (int i = 0; i < claims.length; i++) {
      Cell cell = cells[i];
      owner = cell.owner();
      cell.setId(follow(cell.entity(), cell.type(), cell.slot(), claims[i]));
    }
  }

  /** Adds a referent to the backlog if it is to be written, and returns its id. */
  private long follow(Object entity, KnownType type, Slot slot, long claim) {
    boolean nests = slot.nests(entity, backlog.is(owner, Backlog.NESTS));
    int flags = (nests ? Backlog.NESTS : 0) | (slot.isWrapped() ? Backlog.GUARDED : 0);
    if (claim < 0) {
      backlog.add(entity, type, -claim, owner, flags);
      enqueueOwner(entity);
    } else if (eager || nests || slot.rewrites(entity)) {
      boolean follows = !eager && entity.getClass().isArray();
      backlog.add(entity, type, claim, owner, flags | (follows ? Backlog.FOLLOWS : 0));
    }
    return Math.abs(claim);
  }

  @Override
  protected int storedRun(@Nullable Object[] column, int row, long id, Slot slot) {
    return eager
            || !skipped.isEmpty()
            || backlog.is(owner, Backlog.NESTS)
            || !slot.rewritesNothing()
        ? 0
        : draft.storedRun(column, row, id);
  }

  private long idOf(Object entity, Slot slot) {
    KnownType type = typeOf(entity, slot);
    return !skipped.isEmpty() && skipped.contains(entity)
        ? idOfSkipped(entity, slot)
        : follow(entity, type, slot, draft.claim(entity));
  }

  private long idOfSkipped(Object entity, Slot slot) {
    long id = draft.findUsable(entity);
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
    if (referent == null && id > 0 && eager && storing.lazyOwner().isRetaining()) {
      // It may have been changed and unloaded within this write.
      referent = storing.registry().get(id);
    }
    if (referent == null && id >= 0) {
      return id;
    }
    if (referent == null) {
      referent = loadFromOtherStorage(lazy);
    }
    long now = referent == null ? 0 : idOf(referent, slot);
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
          "its referent is in another storage, or belongs to an earlier start of this one and must"
              + " be taken from root() again. Loading it failed: "
              + e.getMessage(),
          e);
    }
  }

  @Override
  protected LazyOwner storage() {
    return storing.lazyOwner();
  }

  @Override
  protected void afterCommit(Runnable action) {
    draft.afterCommit(action);
  }

  @Override
  protected void afterRefusal(Runnable undo) {
    undos.add(undo);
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
    Object whole = reference == null ? null : reference.get();
    if (whole != null) {
      backlog.add(whole, typeOf(whole), Math.abs(draft.claim(whole)), owner, 0);
    } else if (reference != null && owner == Backlog.NO_PARENT) {
      throw new IllegalStateException(
          "it was made when its owner was loaded, and that owner has since left memory or been"
              + " reset by a restart. Take it from the owner again, and keep the owner in a"
              + " variable from the change to the store.");
    }
  }
}
