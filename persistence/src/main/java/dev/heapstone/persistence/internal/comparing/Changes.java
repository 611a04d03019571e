package dev.heapstone.persistence.internal.comparing;

import dev.heapstone.persistence.PersistenceChange;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.lazy.RetainedObjects;
import dev.heapstone.persistence.internal.loading.Loader;
import dev.heapstone.persistence.internal.storing.GraphStorer;
import dev.heapstone.persistence.internal.storing.Storing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lists or stores what differs from its stored state. */
public final class Changes {
  private final Storing storing;
  private final Loader loader;
  private final Predicate<Object> managed;

  /** Objects that are {@code managed} never count, as others store them. */
  public Changes(Storing storing, Loader loader, Predicate<Object> managed) {
    this.managed = managed;
    this.storing = storing;
    this.loader = loader;
    loader.checkIsNotLoading("look for changes");
  }

  /**
   * The changes in the order of their ids, after that of the root itself, which is the {@code
   * manager}'s.
   */
  public List<PersistenceChange> list(Object manager, @Nullable Object root) {
    Survey survey = new Survey(storing, loader);
    List<Change> changes = find(survey);
    changes.removeIf(new Sharing(changes, root, storing)::isLeftOver);
    Set<Object> changed = Collections.newSetFromMap(new IdentityHashMap<>());
    changes.forEach(change -> changed.add(change.instance()));
    IdentityHashMap<Object, String> paths = Paths.find(root, changed, storing.dictionary());
    List<PersistenceChange> listed = new ArrayList<>();
    if (!survey.isStoredRoot(root)) {
      listed.add(new PersistenceChange(manager, "storage", List.of("root")));
    }
    for (Change change : changes) {
      listed.add(
          new PersistenceChange(
              change.instance(),
              paths.getOrDefault(change.instance(), Change.label(change.instance(), change.id())),
              change.fields()));
    }
    return List.copyOf(listed);
  }

  /** Commits them, and returns how many they are. */
  public int store(Supplier<@Nullable Object> roots) {
    storing.store().get().checkWritable();
    RetainedObjects retained = loader.loadedLazies().retained;
    retained.logPossibleLoss();
    Object root = roots.get();
    Survey survey;
    List<Change> changes;
    Sharing sharing;
    try {
      survey = new Survey(storing, loader);
      changes = find(survey);
      sharing = new Sharing(changes, root, storing);
      changes.removeIf(sharing::isLeftOver);
    } catch (RuntimeException e) {
      retained.keepAfterFailure(() -> retained.keepAll(storing.registry().inventory()));
      throw e;
    } catch (Error e) {
      retained.cannotKeep();
      throw e;
    }
    Runnable keepChanges =
        () ->
            changes.forEach(
                change -> retained.keep(change.instance(), sharing.holdersOf(change.instance())));
    try {
      int count = commit(changes, survey, sharing, root, roots);
      retained.noChangeIsLeft();
      return count;
    } catch (RuntimeException | Error e) {
      retained.keepAfterFailure(keepChanges);
      throw e;
    }
  }

  private int commit(
      List<Change> changes,
      Survey survey,
      Sharing sharing,
      @Nullable Object root,
      Supplier<@Nullable Object> roots) {
    boolean hasNewRoot = !survey.isStoredRoot(root);
    GraphStorer storer = new GraphStorer(storing, false);
    try {
      List<Object> toStore = new ArrayList<>();
      for (Change change : changes) {
        sharing
            .prepare(change)
            .forEach(entity -> toStore.add(survey.guards.getOrDefault(entity, entity)));
      }
      storer.storeAll(toStore);
      if (hasNewRoot) {
        storer.storeRoot(Root.APPLICATION, roots);
      }
      storer.commit();
    } catch (RuntimeException | Error e) {
      try {
        storer.clear();
      } finally {
        sharing.undo();
      }
      throw e;
    }

    return changes.size() + (hasNewRoot ? 1 : 0);
  }

  private List<Change> find(Survey survey) {
    List<Change> changes = survey.ofAll();
    changes.removeIf(change -> managed.test(change.instance()));
    return changes;
  }
}
