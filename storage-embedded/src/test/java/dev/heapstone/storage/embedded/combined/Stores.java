package dev.heapstone.storage.embedded.combined;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceExceptionTypeNotPersistable;
import dev.heapstone.storage.embedded.combined.Oracle.Write;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Operations that store: at once, or through one of the storers that the program keeps open. */
final class Stores {
  private Stores() {}

  static boolean store(Program p) {
    return storeAtOnce(p, p.pick.related().subList(0, 1));
  }

  static boolean storeAll(Program p) {
    List<Thing> things = p.pick.related();
    if (p.oneIn(3)) {
      things.addAll(p.pick.related());
    }
    return storeAtOnce(p, things) && things.size() > 1;
  }

  /** Naming some of an object's parts as well, in any order, must not write less. */
  static boolean storeAllWithParts(Program p) {
    Thing owner = p.pick.ownerOfParts();
    if (owner == null) {
      return false;
    }
    Edits.editPartOf(p, owner);
    List<Thing> things = new ArrayList<>(p.pick.partsOf(owner));
    things.removeIf(part -> p.oneIn(2));
    things.add(owner);
    return storeAtOnce(p, things) && things.size() > 1;
  }

  private static boolean storeAtOnce(Program p, List<Thing> wanted) {
    OpenStorer model = new OpenStorer(p, false);
    List<Thing> things = unambiguous(p, model, wanted);
    Object[] objects = objects(p, things);
    if (things.size() == 1) {
      p.log("store(%s)", things.get(0));
      return p.calls.commit(model.writesOf(things), () -> p.storage.store(objects[0]));
    }
    p.log("storeAll(%s)", things);
    return p.calls.commit(model.writesOf(things), () -> p.storage.storeAll(objects));
  }

  /** "Nothing of a refused store is kept." */
  static boolean storeRefused(Program p) {
    List<Thing> things = p.pick.related();
    p.log("storeAll(%s and a thread)", things);
    assertThatThrownBy(() -> p.storage.storeAll(withThread(p, things)))
        .isInstanceOf(PersistenceExceptionTypeNotPersistable.class);
    return true;
  }

  static boolean addToStorer(Program p) {
    return add(p, anyStorer(p));
  }

  private static boolean add(Program p, OpenStorer open) {
    List<Thing> things = unambiguous(p, open, p.pick.related());
    Object[] objects = objects(p, things);
    Map<Thing, Write> added = open.writesOf(things);
    p.log("%s.storeAll(%s)", open, things);
    if (added == null) {
      assertThatThrownBy(() -> open.storer.storeAll(objects))
          .isInstanceOf(PersistenceException.class)
          .hasMessageContaining("skip");
      return false;
    } else if (!p.calls.attempt(() -> open.storer.storeAll(Arrays.asList(objects)))) {
      return false;
    }
    open.writes.putAll(added);
    return !added.isEmpty();
  }

  /** "A failed call leaves the storer as it was." */
  static boolean refuseInStorer(Program p) {
    OpenStorer open = anyStorer(p);
    if (open.writes.isEmpty() && !p.oneIn(4)) {
      add(p, open);
    }
    List<Thing> things = p.pick.related();
    long size = open.storer.size();
    p.log("%s.storeAll(%s and a thread)", open, things);
    assertThatThrownBy(() -> open.storer.storeAll(withThread(p, things)))
        .isInstanceOf(PersistenceException.class);
    assertThat(open.storer.size()).isEqualTo(size);
    if (p.oneIn(2)) {
      commit(p, open);
    }
    return size > 0;
  }

  static boolean skipInStorer(Program p) {
    OpenStorer open = anyStorer(p);
    Thing changed = p.pick.related().get(0);
    Thing thing = p.oneIn(2) ? changed : p.pick.any(its -> !p.oracle.isStored(its));
    if (thing == null) {
      return false;
    }
    p.log("%s.skip(%s)", open, thing);
    assertThat(open.storer.skip(p.instances.get(thing))).isEqualTo(open.skipped.add(thing));
    return true;
  }

  /** A storer whose commit has failed keeps its content, and a later step can commit it. */
  static boolean commitStorer(Program p) {
    OpenStorer open = p.oneOf(p.storers);
    return open != null && commit(p, open);
  }

  private static boolean commit(Program p, OpenStorer open) {
    boolean isLate =
        open.writes.entrySet().stream()
            .anyMatch(write -> p.oracle.isStoredSince(write.getKey(), write.getValue().time()));
    open.listen();
    p.log("%s.commit()", open);
    boolean hasContent = !open.writes.isEmpty();
    if (!p.calls.commit(open.writes, open.storer::commit)) {
      return false;
    }
    assertThat(open.listenerCalls).as("calls of the listener").isOne();
    assertThat(open.storer.isEmpty()).isTrue();
    open.clear();
    if (isLate) {
      p.count(Event.LATE_COMMIT_OVERTAKEN);
    }
    return hasContent;
  }

  /** Clears a storer, or just drops it: it "needs no closing". */
  static boolean discardStorer(Program p) {
    OpenStorer open = p.oneOf(p.storers);
    if (open == null) {
      return false;
    }
    boolean hasContent = !open.writes.isEmpty();
    if (p.oneIn(2)) {
      p.log("%s.clear()", open);
      open.storer.clear();
      open.clear();
    } else {
      p.log("%s = null", open);
      p.storers.remove(open);
    }
    return hasContent;
  }

  private static OpenStorer anyStorer(Program p) {
    if (p.storers.isEmpty() || (p.storers.size() < 3 && p.oneIn(8))) {
      p.storers.add(new OpenStorer(p, p.oneIn(3)));
    }
    return p.oneOf(p.storers);
  }

  /** The arguments and all that they leave open. There are none if one of those is not at hand. */
  private static List<Thing> unambiguous(Program p, OpenStorer storer, List<Thing> wanted) {
    List<Thing> things = new ArrayList<>(wanted);
    things.removeAll(storer.skipped);
    List<Thing> open = storer.leftOpenBy(things);
    while (!open.isEmpty()) {
      things.add(open.get(0));
      open = storer.leftOpenBy(things);
    }
    Collections.shuffle(things, p.random);
    return things.stream().allMatch(p.instances::has) ? things : List.of();
  }

  private static Object[] objects(Program p, List<Thing> things) {
    return things.stream().map(p.instances::get).toArray();
  }

  /** The thread lies at a random place and depth, so that the store gets more or less far. */
  private static Object[] withThread(Program p, List<Thing> things) {
    Object refused = Thread.currentThread();
    for (int depth = p.random.nextInt(8); depth > 0; depth--) {
      refused = new Object[] {refused};
    }
    List<Object> objects = new ArrayList<>(Arrays.asList(objects(p, things)));
    objects.add(p.random.nextInt(objects.size() + 1), refused);
    return objects.toArray();
  }
}
