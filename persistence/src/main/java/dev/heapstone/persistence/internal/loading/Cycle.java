package dev.heapstone.persistence.internal.loading;

import dev.heapstone.base.internal.collections.LongMap;
import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.internal.handler.TypeHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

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

  private final Load load;
  private final List<Node> objects = new ArrayList<>();
  private final List<Node> others = new ArrayList<>();

  /** The late members, each with the plain objects that refer to it. */
  private final LongMap<List<Node>> late = new LongMap<>();

  private int problems;
  private @Nullable PersistenceException failure;
  private @Nullable Node misplaced;

  Cycle(Load load, List<Node> members) {
    this.load = load;
    for (Node node : members) {
      (node.handler().shape() == TypeHandler.Shape.OBJECT ? objects : others).add(node);
      if (node.instance == null) {
        late.put(node.id, new ArrayList<>(0));
      }
    }
  }

  void build() {
    for (Node object : objects) {
      fillObject(object);
    }
    List<List<Node>> order = order();
    int fewest = Integer.MAX_VALUE;
    int idleRounds = 0;
    do {
      runRound(order);
      idleRounds = problems < fewest ? 0 : idleRounds + 1;
      fewest = Math.min(fewest, problems);
    } while (problems > 0 && idleRounds < PATIENCE);
    if (failure != null) {
      throw failure;
    }
    if (misplaced != null) {
      warnOfLostMembers(misplaced);
    }
  }

  private void fillObject(Node object) {
    boolean waits = false;
    for (Node referent : object.edges) {
      List<Node> holders = referent.instance == null ? late.get(referent.id) : null;
      if (holders != null) {
        holders.add(object);
        waits = true;
      } else if (referent.instance == null) {
        // Only an outer load has it, so it will not come in time: let the error name it.
        load.fill(object);
      }
    }
    if (waits) {
      load.fillAsFarAsPossible(object);
    } else {
      load.fill(object);
    }
  }

  /** Groups that contain each other, inner ones first, and each in an order fit for creating. */
  private List<List<Node>> order() {
    List<List<Node>> groups = Walk.components(others, Walk.Kind.CONTENT);
    for (int i = 0; i < groups.size(); i++) {
      if (groups.get(i).size() > 1) {
        List<Node> group = new ArrayList<>();
        for (List<Node> step : Walk.components(groups.get(i), Walk.Kind.CREATION)) {
          group.addAll(step);
        }
        groups.set(i, group);
      }
    }
    return groups;
  }

  private void runRound(List<List<Node>> order) {
    problems = 0;
    failure = null;
    misplaced = null;
    for (List<Node> group : order) {
      attempt(group, this::create);
      attempt(group, load::fill);
    }
    attempt(others, this::check);
  }

  private void attempt(List<Node> nodes, Consumer<Node> step) {
    for (Node node : nodes) {
      try {
        step.accept(node);
      } catch (PersistenceException e) {
        problems++;
        failure = failure == null ? e : failure;
      }
    }
  }

  private void create(Node node) {
    List<Node> holders = late.get(node.id);
    if (holders != null) {
      load.create(node);
      for (Node holder : holders) {
        load.fillAsFarAsPossible(holder);
      }
    }
  }

  private void check(Node node) {
    if (!load.findsMembers(node)) {
      problems++;
      misplaced = node;
    }
  }

  /** All members are there, so refusing to load would help nobody. */
  static void warnOfLostMembers(Node node) {
    LoggerFactory.getLogger(Cycle.class)
        .warn(
            "The {} with id {} does not find all of its members: their hash or order is not stable",
            node.handler().definition().name(),
            node.id);
  }
}
