package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.persistence.internal.handler.Cell;
import dev.heapstone.persistence.internal.handler.KnownType;
import dev.heapstone.persistence.internal.handler.RecordWriter;
import dev.heapstone.persistence.internal.handler.Slot;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import dev.heapstone.persistence.internal.lazy.LazyReference;
import dev.heapstone.persistence.internal.records.RecordBatch;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a store of an object would rewrite with it: its arrays, and what it keeps to itself.
 * It encodes them to see that, and gives out no id.
 */
final class Followers extends RecordWriter {
  private record Owner(Object object, boolean nests) {}

  private final LazyOwner storage;
  private final List<Owner> found = new ArrayList<>();
  private final Owner whole;

  private Followers(Storing storing, Owner whole) {
    super(storing.dictionary(), new RecordBatch());
    this.whole = whole;
    storage = storing.lazyOwner();
  }

  /**
   * The object comes first. Objects without an id are among them. One that cannot be stored now has
   * no followers.
   */
  static List<Object> of(Object object, Storing storing) {
    return of(object, storing, owner -> part -> true);
  }

  /** The same, but only through those parts of each owner that pass its filter. */
  static List<Object> of(
      Object object, Storing storing, Function<Object, Predicate<Object>> filters) {
    List<Owner> all = new ArrayList<>(List.of(new Owner(object, false)));
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
    Set<Object> nesting = Collections.newSetFromMap(new IdentityHashMap<>(4));
    List<Object> found = new ArrayList<>(List.of(object));
    seen.add(object);
    for (int next = 0; next < all.size(); next++) {
      List<Owner> parts = new Followers(storing, all.get(next)).find();
      Predicate<Object> filter =
          parts.isEmpty() ? part -> true : filters.apply(all.get(next).object);
      for (Owner part : parts) {
        if (!filter.test(part.object)) {
          continue;
        }
        boolean isNew = seen.add(part.object);
        boolean nestsAnew = part.nests && nesting.add(part.object);
        if (isNew) {
          found.add(part.object);
        }
        if (isNew || nestsAnew) {
          all.add(part);
        }
      }
    }
    return found;
  }

  private List<Owner> find() {
    try {
      writeRecord(whole.object, typeOf(whole.object), 1);
      finish();
      return found;
    } catch (RuntimeException | ReflectiveOperationException e) {
      return List.of();
    }
  }

  @Override
  protected void identify(Cell[] cells, int count) {
    for (Cell cell : Arrays.asList(cells).subList(0, count)) {
      boolean nests = cell.slot().nests(cell.entity(), whole.nests);
      if (nests || cell.slot().rewrites(cell.entity())) {
        found.add(new Owner(cell.entity(), nests));
      }
    }
  }

  @Override
  protected int storedRun(@Nullable Object[] column, int row, long id, Slot slot) {
    return 0;
  }

  @Override
  protected long referentOf(LazyReference<?> lazy, Slot slot) {
    return 0;
  }

  @Override
  protected LazyOwner storage() {
    return storage;
  }

  @Override
  protected void afterCommit(Runnable action) {}

  @Override
  protected void afterRefusal(Runnable undo) {}

  @Override
  protected void uses(KnownType type) {}
}
