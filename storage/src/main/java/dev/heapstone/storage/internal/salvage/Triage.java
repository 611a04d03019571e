package dev.heapstone.storage.internal.salvage;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.bytes.ByteSource;
import dev.heapstone.base.internal.bytes.MalformedException;
import dev.heapstone.base.internal.collections.LongList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.internal.format.Catalog;
import dev.heapstone.persistence.internal.format.Root;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.storage.internal.log.Progress;
import dev.heapstone.storage.internal.salvage.Loss.Kind;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/** Takes from the survivors those that could not be loaded, and tells what is lost or outdated. */
final class Triage {
  private final Survivors survivors;
  private final Consumer<Loss> losses;
  private final LongMap<TypeDefinition> definitions = new LongMap<>();

  /** For a record, the entities that cannot be without it. */
  private final LongMap<LongList> dependents = new LongMap<>();

  /** The records that were given up, or are known to be lost. */
  private final LongSet told = new LongSet();

  private final ByteSource body = new ByteSource();
  private final Map<Root, Long> roots = new EnumMap<>(Root.class);
  private long done;

  Triage(Survivors survivors, Consumer<Loss> losses) {
    this.survivors = survivors;
    this.losses = losses;
  }

  void run(Progress progress) {
    survivors.missed.forEach(
        id -> {
          if (!survivors.has(id)) {
            lose(id, "has no intact record");
          }
        });
    long total = survivors.versions.count();
    survivors.versions.forEachId(
        id -> {
          examine(id);
          progress.report(++done, total);
        });
    loseDependents();
    survivors.missed.forEach(this::tellIfOutdated);
    checkRoots();
  }

  /** The entity of each root that has one. */
  Map<Root, Long> roots() {
    return roots;
  }

  /** The definition of a type that a survivor has. */
  TypeDefinition definition(long type) {
    return requireNonNull(definitions.get(type));
  }

  /** The catalog comes first, as its ids are lower. */
  private void examine(long id) {
    try {
      Root root = Root.withRecord(id);
      if (root != null) {
        roots.put(root, root.read(survivors));
      } else if (id < 0) {
        int type = (int) Math.min(Integer.MAX_VALUE, -id);
        definitions.put(type, Catalog.readDefinition(type, survivors));
      } else {
        examineEntity(id);
      }
    } catch (MalformedException e) {
      lose(id, "is malformed: " + e.getMessage());
    }
  }

  private void examineEntity(long id) {
    survivors.read(id, body);
    int number = body.readAtMost(Integer.MAX_VALUE);
    TypeDefinition type = definitions.get(number);
    if (type == null) {
      lose(-number, "has no intact record");
      lose(id, "has the lost type " + number);
    } else if (Mender.hasSlots(type)) {
      for (Cells cell = new Cells(type, id, body); cell.next(); ) {
        long needed = cell.needs();
        if (needed != 0 && !survivors.has(needed)) {
          lose(needed, "has no record left");
        }
        if (needed != 0 && Mender.isVital(type, cell)) {
          dependentsOf(needed).add(id);
        }
      }
    }
  }

  private LongList dependentsOf(long id) {
    LongList known = dependents.get(id);
    if (known == null) {
      known = new LongList();
      dependents.put(id, known);
    }
    return known;
  }

  private void loseDependents() {
    LongList lost = new LongList();
    told.forEach(lost::add);
    for (int i = 0; i < lost.size(); i++) {
      LongList owners = dependents.get(lost.get(i));
      for (long owner : owners == null ? new long[0] : owners.toArray()) {
        if (survivors.has(owner)) {
          lose(owner, "(" + typeName(owner) + ") cannot be without record " + lost.get(i));
          lost.add(owner);
        }
      }
    }
  }

  /** A definition never changes, so an older record of one is as good. */
  private void tellIfOutdated(long id) {
    if (id > -Catalog.FIRST_TYPE && survivors.has(id)) {
      losses.accept(
          new Loss(
              Kind.OUTDATED,
              id,
              "%s%s has lost its newest record, and is as in commit %s."
                  .formatted(
                      nameOf(id),
                      id < 0 ? "" : " (" + typeName(id) + ")",
                      survivors.versions.sequence(id))));
    }
  }

  private void checkRoots() {
    roots.forEach(
        (root, entity) -> {
          if (entity != 0 && !survivors.has(entity)) {
            lose(root.recordId, "names the lost entity " + entity);
          }
        });
    roots.values().removeIf(entity -> entity == 0 || !survivors.has(entity));
    if (!survivors.has(Root.APPLICATION.recordId) && survivors.hasGaps()) {
      lose(Root.APPLICATION.recordId, "is not found");
    }
  }

  private void lose(long id, String why) {
    if (told.add(id)) {
      survivors.versions.remove(id);
      losses.accept(new Loss(Kind.LOST, id, nameOf(id) + " " + why + "."));
    }
  }

  private String typeName(long id) {
    survivors.read(id, body);
    return definition(body.readUnsigned()).name();
  }

  private static String nameOf(long id) {
    Root root = Root.withRecord(id);
    if (root != null) {
      return "The record of the " + root;
    }
    return id < 0 ? "The definition of type " + -id : "Entity " + id;
  }
}
