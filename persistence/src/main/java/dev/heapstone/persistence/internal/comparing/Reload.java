package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.handler.RecordReader;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Puts objects back to their stored state. Only those that differ are touched. */
public final class Reload {
  private final Storing storing;
  private final Loader loader;
  private final Set<String> irreversible = new LinkedHashSet<>();

  public Reload(Storing storing, Loader loader) {
    this.storing = storing;
    this.loader = loader;
    loader.checkIsNotLoading("reload");
  }

  /** Reloads what a store of the object would rewrite. Returns false if it was never stored. */
  public boolean flat(Object object) {
    if (storedId(object) == 0) {
      return false;
    }
    Set<Long> seen = new HashSet<>();
    seen.add(storedId(object));
    List<Object> parts = Followers.of(object, storing);
    // Which parts follow an owner shows only once that is as it was stored.
    for (long[] ids = {storedId(object)}; ids.length > 0; ) {
      undo(new Survey(storing, loader).of(ids), parts);

      parts = Followers.of(object, storing, owner -> storedPartsOf(owner, seen));
      ids =
          parts.stream().mapToLong(this::storedId).filter(id -> id != 0 && seen.add(id)).toArray();
    }
    checkIsComplete();
    return true;
  }

  /**
   * Tells the parts that an owner will still have once it is reloaded. One that only an unstored
   * change has put there is not to be reloaded with it.
   */
  private Predicate<Object> storedPartsOf(Object owner, Set<Long> reloaded) {
    long id = storedId(owner);
    if (id == 0 || reloaded.contains(id)) {
      return part -> true;
    }
    Set<@Nullable Object> stored = new HashSet<>(loader.read(new long[] {id}).get(0).parts());
    return part -> stored.contains(new RecordReader.Entity(storedId(part)));
  }

  /** Reloads all that the object's stored state reaches. Returns false if it was never stored. */
  public boolean deep(Object object) {
    if (storedId(object) == 0) {
      return false;
    }
    Reach reach = new Reach(storedId(object), storing);
    Survey survey = new Survey(storing, loader);
    // An object can stay in memory while the way to it is unloaded.
    List<Change> changes =
        reach.isComplete() ? survey.of(reach.inMemory.toArray()) : survey.ofAll();
    reach.search(changes.stream().mapToLong(Change::id));
    changes.removeIf(change -> !reach.contains(change.id()));
    if (!changes.isEmpty()) {
      List<Object> all = new ArrayList<>();
      LongStream.of(reach.inMemory.toArray())
          .forEach(id -> all.addAll(storing.registry().getAll(id)));
      undo(changes, all);
      all.forEach(loader::placeMembersAgain);
    }
    checkIsComplete();
    return true;
  }

  private long storedId(Object object) {
    long id = loader.idOf(object);
    return id == 0 || storing.registry().isClaimed(id) ? 0 : id;
  }

  /**
   * @param around the objects that may own those that have changed
   */
  private void undo(List<Change> changes, List<Object> around) {
    if (changes.isEmpty()) {
      return;
    }
    IdentityHashMap<Object, Object> owners = hiddenParts(around);
    // Sets and maps come when their keys have their hashes back, and owners when their parts are
    // whole.
    List<Map<Long, List<Object>>> stages =
        List.of(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
    for (Change change : changes) {
      Object changed = change.instance();
      Object owner = owners.getOrDefault(changed, changed);
      if (!canBeFilled(owner) || !canBeFilled(changed)) {
        irreversible.add(Change.label(owner, storedId(owner)));
        continue;
      }
      if (owners.containsKey(changed)) {
        stages.get(2).putIfAbsent(storedId(owner), List.of(owner));
      }
      if (owner != changed || !owners.containsKey(changed)) {
        stages
            .get(storing.dictionary().handlerOf(changed).placesMembers() ? 1 : 0)
            .computeIfAbsent(change.id(), id -> new ArrayList<>())
            .add(changed);
      }
    }
    stages.forEach(loader::refill);
  }

  /**
   * The parts from which a library's or the application's code may have derived more state, each
   * with its owner, which is its own part too.
   */
  private IdentityHashMap<Object, Object> hiddenParts(List<Object> objects) {
    IdentityHashMap<Object, Object> owners = new IdentityHashMap<>();
    for (Object object : objects) {
      if (!Reflection.isPlatform(object.getClass())
          && storedId(object) != 0
          && storing.dictionary().handlerOf(object).hidesContent()) {
        Followers.of(object, storing).forEach(part -> owners.putIfAbsent(part, object));
      }
    }
    return owners;
  }

  private boolean canBeFilled(Object object) {
    return storing.dictionary().canBeFilled(object) && loader.fills(storedId(object));
  }

  private void checkIsComplete() {
    if (!irreversible.isEmpty()) {
      throw new PersistenceException(
          "Cannot reload "
              + irreversible.iterator().next()
              + (irreversible.size() == 1 ? "" : " and " + (irreversible.size() - 1) + " more")
              + ": it has changed, but can only be built anew, not filled. All else is reloaded."
              + " Start the storage with a new manager to get its stored state.");
    }
  }
}
