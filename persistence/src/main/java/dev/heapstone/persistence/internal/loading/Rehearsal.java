package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.OpenAdressingMiniSet;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.PersistenceException;
import java.lang.reflect.Array;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Loads what an import affects, apart from the application's objects. It refuses what cannot be
 * loaded, and what the objects in memory cannot follow.
 */
final class Rehearsal {
  private final Loader loader;
  private final Loader trial;
  private final Impact impact;

  Rehearsal(Loader loader, Loader trial, Impact impact) {
    this.loader = loader;
    this.trial = trial;
    this.impact = impact;
  }

  /**
   * @param unchanged gives a loader of its own for the storage as it is
   */
  void run(Supplier<Loader> unchanged) {
    impact.affected.forEach(
        id -> {
          for (Object instance : loader.registry.getAll(id)) {
            if (impact.changed.contains(id)) {
              checkCanBecome(id, instance, load(id, trial));
            } else if (loader.looseParts.isOwner(instance)
                || loader.dictionary.copiesParts(instance)) {
              checkHoldsNoCopy(id, instance);
            }
          }
        });
    impact.behindLazies.forEach(
        id -> {
          try {
            load(id, trial);
          } catch (PersistenceException e) {
            // Garbage of a class that is gone, say, did not load before either.
            if (loader.isNew(id) || loads(id, unchanged.get())) {
              throw e;
            }
          }
        });
  }

  static @Nullable Object load(long id, Loader trial) {
    try {
      return trial.load(id);
    } catch (PersistenceException e) {
      throw new PersistenceException("the result would not load. " + e.getMessage(), e);
    }
  }

  private static boolean loads(long id, Loader loader) {
    try {
      loader.load(id);
      return true;
    } catch (PersistenceException e) {
      return false;
    }
  }

  private void checkCanBecome(long id, Object instance, @Nullable Object fresh) {
    if (fresh == null
        || fresh.getClass() != instance.getClass()
        || !loader.dictionary.canBeFilled(instance)
        || !trial.fills(id)) {
      throw refusal(id, instance, "its content");
    } else if (instance.getClass().isArray()
        && Array.getLength(instance) != Array.getLength(fresh)) {
      throw refusal(id, instance, "its length");
    } else if (!madeWith(id, loader).equals(madeWith(id, trial))) {
      throw refusal(id, instance, "what it was made with, such as its comparator,");
    }
  }

  private static List<@Nullable Object> madeWith(long id, Loader loader) {
    return loader.run(
        load -> {
          int needed = load.handler(id).neededFields();
          return needed == 0 ? List.of() : load.storedRecord(id).parts().subList(0, needed);
        });
  }

  /** A constructor or a handler may have kept a copy in place of a changed entity. */
  private void checkHoldsNoCopy(long id, Object owner) {
    LongSet held = new LongSet();
    OpenAdressingMiniSet<Object> seen = OpenAdressingMiniSet.New();
    loader.dictionary.walkParts(
        owner,
        part -> {
          long entity = loader.registry.find(part);
          if (entity != 0) {
            held.add(entity);
          }
          return entity == 0 && seen.add(part);
        });
    long copied = impact.changedPart(id, held);
    if (copied != 0) {
      throw refusal(id, owner, "its copy of object " + copied);
    }
  }

  private PersistenceException refusal(long id, Object instance, String what) {
    return new PersistenceException(
        "object "
            + id
            + ", a "
            + loader.dictionary.nameOf(instance)
            + ", is in memory, where "
            + what
            + " cannot be changed. Shut the storage down and import with the command line, or put a"
            + " new object in its place.");
  }
}
