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
    List<Owner> all = new ArrayList<>(List.of(new Owner(object, false)));
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
    seen.add(object);
    for (int next = 0; next < all.size(); next++) {
      new Followers(storing, all.get(next))
          .find().stream().filter(part -> seen.add(part.object)).forEach(all::add);
    }
    return all.stream().map(Owner::object).toList();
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
  protected void uses(KnownType type) {}
}
