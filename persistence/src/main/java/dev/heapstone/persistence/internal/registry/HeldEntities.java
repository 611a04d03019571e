package dev.heapstone.persistence.internal.registry;

import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.lazy.CollectionWatch;
import dev.heapstone.persistence.internal.records.Holdings;
import java.util.Collections;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the application holds: the registry's entities, those it is asking for by id, and the
 * referents of lazy references that no record may name.
 *
 * <p>Each way in first enters the entity where {@link #watch} or {@link #census} finds it, and then
 * looks for a keeper. So whoever sets a keeper and then takes a census misses nothing.
 */
public final class HeldEntities implements Holdings {
  private final Registry registry;
  private final Queue<Long> askedFor = new ConcurrentLinkedQueue<>();
  private final Map<Object, Set<Long>> unrecorded =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final CollectionWatch collections = new CollectionWatch();
  private volatile @Nullable Keeper keeper;

  public HeldEntities(Registry registry) {
    this.registry = registry;
  }

  @Override
  public Census census() {
    LongSet ids = new LongSet();
    unrecorded.forEach((lazy, its) -> its.forEach(ids::add));
    return new Census(ids, registry.addIdsTo(ids));
  }

  @Override
  public boolean mayHaveShrunk() {
    return collections.collected();
  }

  @Override
  public void watch(@Nullable Keeper newKeeper) {
    keeper = newKeeper;
    if (newKeeper != null) {
      askedFor.forEach(newKeeper::keep);
    }
  }

  /** Runs the load of an id that may be garbage, or returns null if that is being freed. */
  public @Nullable Object whileKept(long id, Supplier<Object> load) {
    askedFor.add(id);
    try {
      Keeper current = keeper;
      return current == null || current.keep(id) ? load.get() : null;
    } finally {
      askedFor.remove(id);
    }
  }

  /** The first {@code count} of these ids have entered the registry. */
  public void loaded(long[] ids, int count) {
    Keeper current = keeper;
    for (int i = 0; current != null && i < count; i++) {
      current.keep(ids[i]);
    }
  }

  /** Holds an entity for as long as a lazy reference is in memory. */
  public void holdFor(Object lazy, long id) {
    unrecorded.merge(
        lazy,
        Set.of(id),
        (old, more) -> Set.copyOf(Stream.concat(old.stream(), more.stream()).toList()));
    loaded(new long[] {id}, 1);
  }
}
