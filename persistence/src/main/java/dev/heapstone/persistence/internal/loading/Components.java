package dev.heapstone.persistence.internal.loading;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.collections.IntList;
import dev.heapstone.base.internal.collections.LongSet;
import dev.heapstone.persistence.PersistenceException;
import org.jspecify.annotations.Nullable;

/**
 * Builds the components that a {@link Walk} has listed.
 *
 * <p>Application code that runs meanwhile can look behind a {@code Lazy}, and so reveal a reference
 * that the walk did not know. What it asks for is built at once, as far as possible. If that leads
 * back to the component in progress, the two are really one cycle, and are built again as one.
 */
final class Components {
  private final Nodes nodes;
  private final Builder builder;

  // The component in progress: a range of a list, or null.
  private @Nullable IntList list;
  private int start;
  private int end;

  /** That component and all that nested loads have added; null until there is one. */
  private @Nullable IntList joined;

  private LongSet inProgress = new LongSet();
  private boolean entangled;

  Components(Nodes nodes, Builder builder) {
    this.nodes = nodes;
    this.builder = builder;
  }

  boolean isBuilding() {
    return list != null;
  }

  void build(Walk walk) {
    for (int component = 0; component < walk.ends.size(); component++) {
      start = walk.start(component);
      end = walk.ends.get(component);
      // A nested load may have built it.
      if (nodes.mark(walk.order.get(start)) != Walk.TAKEN) {
        take(walk.order, start, end);
        list = walk.order;
        try {
          buildUntilSettled();
        } finally {
          list = null;
          joined = null;
        }
      }
    }
  }

  private void take(IntList order, int from, int to) {
    for (int i = from; i < to; i++) {
      nodes.setMark(order.get(i), Walk.TAKEN);
    }
  }

  private void buildUntilSettled() {
    while (true) {
      entangled = false;
      try {
        build(requireNonNull(list), start, end);
      } catch (PersistenceException e) {
        if (!entangled) {
          throw e;
        }
      }
      if (!entangled) {
        return;
      }
      list = requireNonNull(joined);
      start = 0;
      end = list.size();
      joined = null;
    }
  }

  /** Builds what a nested load needs. What fails here is tried again, and reported then. */
  void buildNested(Walk walk) {
    if (joined == null) {
      joined = new IntList();
      inProgress = new LongSet();
      for (int i = start; i < end; i++) {
        joined.add(requireNonNull(list).get(i));
        inProgress.add(joined.last());
      }
    }
    take(walk.order, 0, walk.order.size());
    for (int i = 0; i < walk.order.size(); i++) {
      int node = walk.order.get(i);
      joined.add(node);
      for (int edge = nodes.firstEdge(node); edge < nodes.edgeEnd(node); edge++) {
        entangled |= inProgress.contains(nodes.edges.get(edge));
      }
    }
    for (int i = 0; i < walk.order.size(); i++) {
      inProgress.add(walk.order.get(i));
    }
    for (int component = 0; component < walk.ends.size(); component++) {
      try {
        new Cycle(nodes, builder, walk.order, walk.start(component), walk.ends.get(component))
            .build();
      } catch (PersistenceException e) {
        entangled = true;
      }
    }
  }

  private void build(IntList order, int from, int to) {
    int node = order.get(from);
    if (to - from == 1 && nodes.is(node, Nodes.DONE)) {
      return;
    }
    if (to - from > 1 || refersToItself(node)) {
      new Cycle(nodes, builder, order, from, to).build();
      return;
    }
    if (nodes.instances.get(node) == null) {
      builder.create(node);
    }
    builder.fill(node, false);
  }

  private boolean refersToItself(int node) {
    for (int edge = nodes.firstEdge(node); edge < nodes.edgeEnd(node); edge++) {
      if (nodes.edges.get(edge) == node) {
        return true;
      }
    }
    return false;
  }
}
