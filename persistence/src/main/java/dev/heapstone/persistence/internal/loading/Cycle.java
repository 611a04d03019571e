package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Builds entities that all reach each other, so that none can wait for the rest to be complete.
 *
 * <p>Plain objects come first, with null for the <em>late</em> members: those that can only be
 * created from other members, such as records. Then containers and late members are built, each
 * after its own content, and a plain object is filled again as soon as something that it lacked
 * exists. That order is right unless a hash, a comparator or a constructor looks through a plain
 * object at a member that comes later. Then a step throws, or a set does not find its members, and
 * the round is repeated on the more complete objects that it has left.
 */
final class Cycle {
  /** Rounds that solve nothing more before the rest counts as unsolvable. */
  private static final int PATIENCE = 2;

  private enum Step {
    CREATE,
    FILL,
    CHECK
  }

  private final Nodes nodes;
  private final Builder builder;
  private final IntList objects = new IntList();
  private final IntList others = new IntList();
  private final LongSet late = new LongSet();

  /** The containers that need no building, but through which the order leads to their content. */
  private final IntList finished = new IntList();

  /** For late members, the plain objects that refer to them. */
  private final LongMap<IntList> holders = new LongMap<>();

  /** The further rounds for members that hide whether their content was complete. */
  private int unchecked;

  /** The instances of late members that a later round has replaced. */
  private final Set<Object> outdated = Collections.newSetFromMap(new IdentityHashMap<>(0));

  private int problems;
  private @Nullable PersistenceException failure;
  private int misplaced;

  /** The members are a range of a list, and are taken. */
  Cycle(Nodes nodes, Builder builder, IntList list, int start, int end) {
    this.nodes = nodes;
    this.builder = builder;
    for (int i = start; i < end; i++) {
      add(list.get(i));
    }
  }

  private void add(int node) {
    if (nodes.is(node, Nodes.DONE)) {
      if (nodes.handler(node).shape() != TypeHandler.Shape.OBJECT) {
        finished.add(node);
      }
      return;
    }
    if (nodes.handler(node).shape() != TypeHandler.Shape.OBJECT) {
      others.add(node);
    } else {
      objects.add(node);
    }
    if (nodes.handler(node).hidesContent()) {
      unchecked = 1;
    }
    if (nodes.isLate(node)) {
      late.add(node);
    } else if (nodes.instances.get(node) == null) {
      builder.create(node);
    }
  }

  void build() {
    for (int i = 0; i < objects.size(); i++) {
      fillObject(objects.get(i));
    }
    Walk groups = new Walk(nodes, false, Walk.TAKEN);
    markFinished(Walk.WAITING);
    groups.among(others, 0, others.size());
    markFinished(Walk.TAKEN);
    for (int group = 0; group < groups.ends.size(); group++) {
      orderForCreating(groups.order, groups.start(group), groups.ends.get(group));
    }
    int fewest = Integer.MAX_VALUE;
    int idleRounds = 0;
    do {
      runRound(groups);
      idleRounds = problems < fewest ? 0 : idleRounds + 1;
      fewest = Math.min(fewest, problems);
    } while (unchecked-- > 0 || (problems > 0 && idleRounds < PATIENCE));
    if (failure != null) {
      throw failure;
    }
    for (int i = 0; i < others.size() && !outdated.isEmpty(); i++) {
      builder.checkHoldsNone(others.get(i), outdated);
    }
    if (problems > 0) {
      builder.warnOfLostMembers(misplaced);
    }
  }

  private void markFinished(int mark) {
    for (int i = 0; i < finished.size(); i++) {
      nodes.setMark(finished.get(i), mark);
    }
  }

  private void fillObject(int object) {
    for (int edge = nodes.firstEdge(object); edge < nodes.edgeEnd(object); edge++) {
      if (late.contains(nodes.edges.get(edge))) {
        holdersOf(nodes.edges.get(edge)).add(object);
      }
    }
    builder.fill(object, true);
  }

  private IntList holdersOf(int node) {
    IntList list = holders.get(node);
    if (list == null) {
      list = new IntList();
      holders.put(node, list);
    }
    return list;
  }

  /** Sorts a group of members that contain each other. */
  private void orderForCreating(IntList order, int start, int end) {
    if (end - start > 1) {
      Walk walk = new Walk(nodes, true, Walk.TAKEN);
      walk.among(order, start, end);
      for (int i = start; i < end; i++) {
        order.set(i, walk.order.get(i - start));
      }
    }
  }

  private void runRound(Walk groups) {
    problems = 0;
    failure = null;
    for (int group = 0; group < groups.ends.size(); group++) {
      attempt(Step.CREATE, groups.order, groups.start(group), groups.ends.get(group));
      attempt(Step.FILL, groups.order, groups.start(group), groups.ends.get(group));
    }
    attempt(Step.CHECK, others, 0, others.size());
  }

  private void attempt(Step step, IntList order, int start, int end) {
    for (int i = start; i < end; i++) {
      try {
        switch (step) {
          case CREATE -> create(order.get(i));
          case FILL -> builder.fill(order.get(i), false);
          case CHECK -> check(order.get(i));
        }
      } catch (PersistenceException e) {
        problems++;
        failure = failure == null ? e : failure;
      }
    }
  }

  private void create(int node) {
    if (late.contains(node)) {
      Object before = nodes.instances.get(node);
      builder.create(node);
      if (before != null && before != nodes.instances.get(node) && !Values.isValue(before)) {
        outdated.add(before);
      }
      IntList waiting = holders.get(node);
      for (int i = 0; waiting != null && i < waiting.size(); i++) {
        builder.fill(waiting.get(i), true);
      }
    }
  }

  private void check(int node) {
    if (!builder.findsMembers(node)) {
      problems++;
      misplaced = node;
    }
  }
}
